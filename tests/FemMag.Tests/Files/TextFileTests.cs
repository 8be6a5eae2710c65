using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Files;

public sealed class TextFileTests
{
    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_and_line_end_gives_the_same_text(int page, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        byte[] bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + "tôle – 20 °C\r\nb\rc\n");
        Assert.Equal("tôle – 20 °C\nb\nc\n", TextFile.Decode(bytes, "f"));
    }

    [Fact]
    public void A_path_is_found_as_windows_would_find_it_and_is_logged()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("My Tables/Сталь.csv", "text");
        using var log = new ReadLog();
        Assert.Equal("text", TextFile.Read(TextFile.Resolve(@"my tables\Ñòàëü.CSV", new(scratch["case.toml"], 3))));
        Assert.Equal(path, Assert.Single(log.Files), ignoreCase: true);
    }

    [Fact]
    public void A_missing_or_oversized_file_is_reported_where_it_was_named()
    {
        using var scratch = new Scratch();
        var usedAt = new SourceLocation("case.toml", 7);
        Assert.StartsWith(
            "case.toml:7: the file", Assert.Throws<InputException>(() => TextFile.Read(scratch["no.csv"], usedAt)).Message);
        Assert.Contains(
            "limit", Assert.Throws<InputException>(() => TextFile.Read(scratch.Write("big", "12345"), usedAt, 4)).Message);
    }
}
