using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>The worksheets of an Excel file.</summary>
internal static class TableWorkbook
{
    private const long MostUnpackedBytes = 4L * TextFile.DefaultLimit;
    private const long MostCells = 20_000_000;

    /// <param name="wanted">The name of the one sheet to read, or null for all that are not hidden.</param>
    public static IReadOnlyList<TableSheet> Read(byte[] bytes, string path, string? wanted)
    {
        List<TableSheet> sheets = [];
        List<string> names = [];
        try
        {
            RefuseHugeArchive(bytes, path);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                names.Add(reader.Name);
                if (wanted is null ? reader.VisibleState == "visible" : wanted.Equals(
                    reader.Name, StringComparison.OrdinalIgnoreCase))
                {
                    sheets.Add(ReadSheet(reader, reader.ResultsCount > 1 ? $"{path}#{reader.Name}" : path));
                }
            }
            while (reader.NextResult());
        }
        catch (Exception e) when (e is not InputException)
        {
            // The library reports a damaged workbook with whatever exception its parsers meet.
            throw new InputException(
                new(path), $"this is not a workbook that can be read ({e.Message}). Save it again as .xlsx or CSV.");
        }

        return sheets.Count > 0
            ? sheets
            : throw new InputException(new(path), $"there is no sheet '{wanted}'. The sheets are: {string.Join(", ", names)}.");
    }

    private static void RefuseHugeArchive(byte[] bytes, string path)
    {
        using ZipArchive? archive = bytes[0] == 'P' ? new(new MemoryStream(bytes)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
        {
            throw new InputException(
                new(path), $"the workbook unpacks to more than the limit of {MostUnpackedBytes / TextFile.Megabyte} MB.");
        }
    }

    private static TableSheet ReadSheet(IExcelDataReader reader, string name)
    {
        int width = Math.Min(reader.FieldCount, TableSheet.MostColumns);
        List<TableRow> rows = [];
        for (int line = 1; reader.Read(); line++)
        {
            string[] cells = new string[width];
            bool[] exact = new bool[width];
            for (int i = 0; i < width; i++)
            {
                object? value = reader.GetValue(i);
                exact[i] = value is double or int;
                cells[i] = value switch
                {
                    null => "",
                    DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                    _ => TableSheet.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
                };
            }

            if (Array.Exists(cells, cell => cell != ""))
            {
                rows.Add(new(line, cells, exact));
            }

            if ((long)line * width > MostCells)
            {
                throw new InputException(new(name, line), $"the sheet has more than the limit of {MostCells:N0} cells.");
            }
        }

        return new(name, rows, '\0');
    }
}
