using TopK.Reports.Statistics;

namespace TopK.Reports.Tables;

internal enum ColumnType
{
    Whole,
    Real,
    Text,
}

/// <summary>A column of a table, for every file format. A number that is NaN is an empty cell.</summary>
internal sealed record Column<TRow>(string Name, ColumnType Type, Func<TRow, string> Text, Func<TRow, double>? Number = null)
{
    /// <summary>The value for a reader, to four digits.</summary>
    public string Brief(TRow row) => Type == ColumnType.Real && !Cell.Keys.Contains(Name) && Number!(row) is var value && double.IsFinite(value)
        ? value.ToString(Math.Abs(value) >= 1000 ? "N0" : "G4", CultureInfo.InvariantCulture)
        : Text(row);
}

/// <summary>Builds a table's columns in their order.</summary>
/// <param name="realFormat">"R" keeps every bit; a shorter format suits statistics.</param>
internal sealed class Columns<TRow>(string realFormat) : List<Column<TRow>>
{
    public Columns<TRow> Text(string name, Func<TRow, string> value) => With(new(name, ColumnType.Text, value));

    public Columns<TRow> Whole(string name, Func<TRow, double> value) => With(new(name, ColumnType.Whole, row => Format(value(row), "F0"), value));

    public Columns<TRow> Real(string name, Func<TRow, double> value) => With(new(name, ColumnType.Real, row => Format(value(row), realFormat), value));

    public Columns<TRow> Mean(string name, Func<TRow, Statistics.Mean> mean) =>
        Real(name, row => mean(row).Value).Real($"{name}_se", row => mean(row).StandardError);

    /// <summary>The keys of a cell, from their texts in the order of <see cref="Cell.Keys"/>.</summary>
    public Columns<TRow> CellKeys(Func<TRow, string[]> values)
    {
        foreach (var (index, key) in Cell.Keys.Index())
        {
            var type = key switch { "adversary" or "scores" => ColumnType.Text, "p" or "delta" => ColumnType.Real, _ => ColumnType.Whole };
            Add(new(key, type, row => values(row)[index], row => double.Parse(values(row)[index], CultureInfo.InvariantCulture)));
        }

        return this;
    }

    private static string Format(double value, string format) => double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "";

    private Columns<TRow> With(Column<TRow> column)
    {
        Add(column);
        return this;
    }
}
