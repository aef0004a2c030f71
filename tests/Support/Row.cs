using Microsoft.VisualBasic.FileIO;

namespace TopK.Tests.Support;

/// <summary>A row of a CSV file, read by another parser than the product's.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public IEnumerable<string> Columns => cells.Keys;

    public string this[string column] => cells[column];

    public static List<Row> Read(string path) => Parse(File.ReadAllText(path));

    public static List<Row> Parse(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields();
        var rows = new List<Row>();
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(new(header.Zip(fields).ToDictionary()));
        }

        return rows;
    }

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public int Whole(string column) => int.Parse(cells[column], CultureInfo.InvariantCulture);
}
