using System.IO.Compression;
using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Files;

public sealed class TableTests : IDisposable
{
    private const string Clean = "frequency_hz,b_peak_t,loss_w_per_kg\n50,0.5,0.25\n50,1.5,2\n2500,0.5,1250\n";

    private static readonly TableColumn Flux = TableColumn.PeakFluxDensity;
    private static readonly TableColumn[] Losses =
        [TableColumn.Frequency, Flux, TableColumn.Loss with { Gaps = TableGaps.SkipRow }];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Table Parse(string text, TableColumn[]? columns = null) =>
        Table.Of([TableSheet.Parse(text, new("t.csv", 1))], columns ?? Losses, density: 8000);

    private static void AssertClean(Table table)
    {
        double[][] columns = Array.ConvertAll(Losses, table.Numbers);
        Assert.Equal(["2500 0.5 1250", "50 0.5 0.25", "50 1.5 2"],
            Enumerable.Range(0, table.Count).Select(i => string.Join(' ', columns.Select(column => $"{column[i]:G6}")))
                .Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "LOSS_W_PER_KG\tFrequency_Hz\tnote\tB_peak_T\n0.25\t50\tfirst, low\t0.5\n\n2\t50\t\t1.5\n\t\t\t\n1,250\t2,500\t\t0.5")]
    [InlineData("sep=;\nElektroband, 0,35 mm\n\nFrequenz [Hz];Induktion [T];Verluste [W/kg]\n50;0,5;0,25\n50;1,5;2\n"
        + "2.500;0,5;1.250\nQuelle: Datenblatt")]
    [InlineData("Grade,M1\nDensity (kg/m³),7650\n,f,B,P\n,kHz,mT,W/lb\n,0.05,500,0.1133981\n,0.05,1500,0.9071847\n"
        + ",2.5,500,566.9905\n,2.5,1500,")]
    [InlineData("frequency_hz,b_peak_t,loss_w_per_kg\nHz,T,W/kg\n50,0.5,0.25\n50,1.5,2\n2500,0.5,1250")]
    [InlineData("\"Frequency\n(Hz)\",\"B (kG)\",\"Core loss (kW/m^3)\"\n\"50\",\"5,0\",\"2\"\n50,15,16\n2500,5,\"10 000\"")]
    [InlineData("# measured\n# f (Hz)   B (T)   P (W/kg)\n  50  0.5  0.25\n  50  1.5  2\n# next\n2500  0.5  1.25E+03")]
    [InlineData("f (Hz),B_m (T),P_m (W/kg)\n50,0.5,0.25\n50,1.5,2\n2500,0.5,1250")]
    [InlineData("f (Hz),B (T),P (W/kg)\n50 Hz,0.5,0.25\n50 Hz,1.5,2\n2.5 kHz,0.5,1250")]
    [InlineData("T,W/kg at 50 Hz,VA/kg at 50 Hz,A/m at 50 Hz,W/kg at 2500 Hz\n0.5,0.25,0.6,60,1250\n1.5,2,25,1000,")]
    [InlineData("Specific loss, W/kg\nB [T];50Hz;2,5 kHz\n0,5;0,25;1250\n1,5;2;–")]
    [InlineData("B (T),Loss (W/kg),\n,50 Hz,\"2,500 Hz\"\n0.5,0.25,1250\n1.5,2,n/a")]
    [InlineData("Loss in W/kg\nB (T),Frequency (Hz),\n,50,2500\n0.5,0.25,1250\n1.5,2,")]
    [InlineData("b_peak_t,loss_50hz_w_per_kg,loss_2500hz_w_per_kg\n0.5,0.25,1250\n1.5,2")]
    [InlineData("Loss (W/kg)\nf (Hz),0.5 T,1.5 T\n50,0.25,2\n2500,1250,-")]
    public void A_table_as_people_save_it_reads_as_the_clean_one(string text)
    {
        Table table = Parse(text);
        AssertClean(table);
        Assert.False(table.IsPolarisation(Flux));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("f (Hz);B (T);P (W/kg)\n50;1,500;2", 2, "may be")]
    [InlineData("f (Hz);B (T);P (W/kg)\n50;1,5;2.25\n1.000;1,5;80", 3, "may be")]
    [InlineData("f (Hz),B (T),P (W/kg)\n50,1,2\n50,1,5,2,7", 3, "5 cells")]
    [InlineData("f (Hz),B (T),P (W/m)\n50,1,2", 1, "W/lb")]
    [InlineData("f (Hz),B rms (T),P (W/kg)\n50,1,2", 1, "not understood")]
    [InlineData("f (Hz),B,P (W/kg)\n50,1500,2", 2, "too large for tesla")]
    [InlineData("f (Hz),B (T),P (W/kg),Loss (W/kg)\n50,1,2,3", 1, "both")]
    [InlineData("f (Hz),B (T),P (W/kg)\n50,1,2\n,1.5,3", 3, "no value")]
    [InlineData("f (Hz),B (T),P (W/kg)\n#REF!,1,2\n50,1.5,3", 2, "#REF!")]
    [InlineData("f (Hz),B (T),P (W/kg)\n50,01.Mai,2", 2, "01.Mai")]
    [InlineData("W/kg and W/lb\nB (T),50 Hz\n1,2", 2, "several units")]
    [InlineData("B(T) 50Hz 400Hz\n1 2 20\n1.5 40", 3, "2 cells")]
    [InlineData("50,1,2\n50,1.5,3", 1, "no header")]
    public void An_ambiguous_table_is_refused_with_its_line_and_cause(string text, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Parse(text));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Where.Line);
    }

    [Fact]
    public void What_is_assumed_or_left_out_is_said()
    {
        Assert.Equal(3, Parse("f,B,P\n50,1,2").Warnings.Count);
        Assert.Contains("400 Hz approx", Assert.Single(Parse("W/kg\nB (T),50 Hz,400 Hz approx\n1,2,20").Warnings),
            StringComparison.Ordinal);
    }

    [Fact]
    public void J_is_told_from_B_and_directions_may_stand_side_by_side()
    {
        Assert.True(Parse("f,J,P\nHz,T,W/kg\n50,1,2").IsPolarisation(Flux));
        Assert.Equal([1.01], Parse("f,J (T),B (T),P\n50,1,1.01,2").Numbers(Flux));
        TableColumn angle = TableColumn.Angle with { Optional = true };
        Table curves = Parse("B (T),H RD (A/cm),H 55° (A/cm),H TD (A/cm)\n1,0.2,1.2,1.5",
            [TableColumn.FieldStrength, TableColumn.FluxDensity, angle]);
        Assert.Equal([0, 55, 90], curves.Numbers(angle));
        Assert.Equal([20, 120, 150], curves.Numbers(TableColumn.FieldStrength));
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1252)]
    public void Any_encoding_is_read(int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllText(scratch["t.csv"],
            "Blech für Motoren\r\nf (Hz);B (T);P (kW/m³)\r\n50;0,5;2\r\n50;1,5;16\r\n2500;0,5;10000\r\n", encoding);
        AssertClean(Table.Read(scratch["t.csv"], default, Losses, density: 8000));
    }

    [Fact]
    public void A_workbook_gives_the_one_sheet_that_has_the_columns_or_the_one_named()
    {
        const string Curve = "h_a_per_m,b_t\n100,1";
        AssertClean(Table.Read(Workbook("one.xlsx", Curve, Clean), default, Losses));
        string two = Workbook("two.xlsx", Clean.Replace("1250", "7", StringComparison.Ordinal), Clean);
        Assert.Contains("two.xlsx#S2", Assert.Throws<InputException>(() => Table.Read(two, default, Losses)).Message,
            StringComparison.Ordinal);
        AssertClean(Table.Read($"{two}#s2", default, Losses));
    }

    [Fact]
    public void A_damaged_workbook_gives_its_numbers_or_a_message()
    {
        byte[] whole = File.ReadAllBytes(Workbook("book.xlsx", Clean));
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            byte[] bytes = whole[..(trial % 5 == 0 ? random.Next(4, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(scratch["bad.xlsx"], bytes);
            Exception? refusal = Record.Exception(() => AssertClean(Table.Read(scratch["bad.xlsx"], default, Losses)));
            Assert.True(refusal is null or InputException, refusal?.ToString());
        }
    }

    [Fact]
    public void Random_mixtures_of_the_forms_never_give_other_numbers()
    {
        var random = new Random(1);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (int trial = 0; trial < 500; trial++)
        {
            (string separator, bool comma, bool unitRow, string format) = (Any(",", ";", "\t", ", ", " ; "), Any(true, false),
                Any(true, false), Any("G9", "E8", "#,0.0########"));
            (string Name, (string Text, double Scale) Unit)[] columns =
            [
                (Any("f", "Frequency", "FREQ"), Any(("Hz", 1), ("kHz", 1e-3))),
                (Any("B", "Bmax", "Peak flux density"), Any(("T", 1.0), ("mT", 1e3), ("kG", 10))),
                (Any("P", "Core loss", "Ps"), Any(("W/kg", 1), ("W/lb", 0.45359237), ("kW/m3", 8))),
            ];
            int[] order = [0, 1, 2];
            random.Shuffle(order);
            string Line(Func<int, string> cell) => string.Join(separator, order.Select(cell).Select(
                text => text.Contains(separator.Trim(' '), StringComparison.Ordinal) ? $"\"{text}\"" : text)) + Any("\n", "\n\n");
            string Number(double value) =>
                string.Concat(value.ToString(format, null).Select(c => !comma ? c : c == '.' ? ',' : c == ',' ? '.' : c));
            string text = Any("", "Steel \"X\", sample 7\n", "Losses\n\n")
                + (unitRow ? Line(k => columns[k].Name)
                + Line(k => $"[{columns[k].Unit.Text}]") : Line(k => $"{columns[k].Name} ({columns[k].Unit.Text})"))
                + string.Concat(((double[][])[[50, 0.5, 0.25], [50, 1.5, 2], [2500, 0.5, 1250]])
                    .Select(row => Line(k => Number(row[k] * columns[k].Unit.Scale))));
            Assert.True(Record.Exception(() => AssertClean(Parse(text))) is null, text);
        }
    }

    [Fact]
    public void A_table_of_text_keeps_its_words_and_makes_its_numbers_plain()
    {
        var table = TableOfText.Read(
            scratch.Write("points.csv", "Points\ngrade;volts;\nM400-50A;230,5;\n\n\"B27; R090\";1.100;\n"));
        Assert.Equal(["grade", "volts"], table.Headers);
        Assert.Equal([["M400-50A", "230.5"], ["B27; R090", "1100"]], table.Rows.Select(row => row.Cells));
    }

    private string Workbook(string name, params string[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using ZipArchive archive = ZipFile.Open(scratch[name], ZipArchiveMode.Create);
        void Add(string entry, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(entry).Open());
            writer.Write(xml);
        }

        string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
        static string Cell(string text) =>
            char.IsAsciiDigit(text[0]) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' "
            + $"xmlns:r='{Links}'><sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + Each(i => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>")
            + "</Relationships>");
        for (int i = 0; i < sheets.Length; i++)
        {
            IEnumerable<string> rows = sheets[i].Trim().Split('\n')
                .Select(line => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>");
            Add($"xl/worksheets/sheet{i + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }

        return scratch[name];
    }
}
