using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Tests.Files;

public sealed class TomlSectionTests
{
    private static TomlSection Parse(string text) => TomlSection.Parse(text, "f.toml");

    [Fact]
    public void Numbers_may_be_expressions_of_parameters_in_any_order()
    {
        TomlSection file = Parse("depth = 'a + 1'\nname = '$grade'\n[parameters]\na = '2 * b'\nb = 3\ngrade = 'M400-50A'");
        Assert.Equal(7, file["depth"].Number());
        Assert.Equal("M400-50A", file["name"].Text());
    }

    [Fact]
    public void Headers_and_dotted_keys_build_one_tree() => Assert.Equal(
        "{ w = [{ v = { rms = 1 } }, { v = { rms = 2.5 } }], m = { a = { on = true } } }",
        Parse("[[w]]\nv.rms = 1\n[m.a]\non = true\n[[w]]\n[w.v]\nrms = 2.5").Node.ToString());

    [Theory]
    [InlineData(@"p = ""tables\bh\steel.csv""", "tables/bh/steel.csv")]
    [InlineData(@"p = ""..\\tables\\bh.csv""", @"..\tables\bh.csv")]
    [InlineData(@"p = ""t\u00f4le\user.csv""", "tôle/user.csv")]
    public void A_windows_path_survives_a_basic_string(string text, string path) => Assert.Equal(path, Parse(text)["p"].Text());

    [Theory]
    [InlineData("\ndepht = 1", "f.toml:2: unknown key 'depht'. Did you mean 'depth'?")]
    [InlineData("\n\ndepth = -1", "f.toml:3: 'depth' must be positive, not -1.")]
    [InlineData("depth = nan", "f.toml:1: 'depth' must be a finite number")]
    [InlineData("depth = [1]", "must be a number, not [1].")]
    [InlineData("depth = 1\ndepth = 2", "f.toml:2: 'depth' is already given on line 1.")]
    [InlineData("\ndepth = 0,5", "f.toml:2: this is not valid TOML")]
    [InlineData("depth = 2 * a", "Put text and expressions in quotes.")]
    [InlineData("depth = 'a'\n[parameters]\na = 'b'\nb = 'a'", "f.toml:3: the parameter 'a' depends on itself: a -> b -> a.")]
    [InlineData("", "needs the key 'depth'")]
    public void Errors_name_the_line_and_the_cause(string text, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Parse(text).Allow("depth", "parameters")["depth"].Positive()).Message);

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{ a = ")]
    [InlineData("", "a.")]
    public void Deep_nesting_is_refused(string start, string step) =>
        Assert.Throws<InputException>(() => Parse(start + string.Concat(Enumerable.Repeat(step, 20_000)) + "a = 1"));
}
