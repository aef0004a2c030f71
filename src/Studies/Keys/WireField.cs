using Google.Protobuf.Collections;

namespace TopK.Studies.Keys;

/// <summary>Where a key stands in the Protobuf forms of a cell and of a grid.</summary>
internal sealed record WireField(
    Func<CellData, string> ReadCell,
    Action<CellData, string> WriteCell,
    Func<GridData, IEnumerable<string>> ReadGrid,
    Action<GridData, IEnumerable<string>> WriteGrid)
{
    public static WireField Text(Func<CellData, string> read, Action<CellData, string> write, Func<GridData, RepeatedField<string>> list) =>
        new(read, write, list, (grid, values) => list(grid).AddRange(values));

    public static WireField Whole(Func<CellData, int> read, Action<CellData, int> write, Func<GridData, RepeatedField<int>> list) => new(
        cell => Format(read(cell)),
        (cell, text) => write(cell, Parse(text)),
        grid => list(grid).Select(Format),
        (grid, values) => list(grid).AddRange(values.Select(Parse)));

    private static string Format(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
