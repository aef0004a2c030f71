using System.Globalization;
using Google.Protobuf.Collections;

namespace TopK.Messages.Released;

/// <summary>Formats 1 and 2 have a field for each grid key, where later ones have its name.</summary>
internal sealed record KeyField(
    string Name,
    Func<CellData, string> ReadCell,
    Action<CellData, string> WriteCell,
    Func<GridData, IEnumerable<string>> ReadGrid,
    Action<GridData, IEnumerable<string>> WriteGrid)
{
    public static KeyField[] All { get; } =
    [
        Whole("n", cell => cell.N, (cell, n) => cell.N = n, grid => grid.N),
        Text("p", cell => cell.P, (cell, p) => cell.P = p, grid => grid.P),
        Whole("L", cell => cell.L, (cell, l) => cell.L = l, grid => grid.L),
        Text("delta", cell => cell.Delta, (cell, delta) => cell.Delta = delta, grid => grid.Delta),
        Whole("k", cell => cell.K, (cell, k) => cell.K = k, grid => grid.K),
        Text("adversary", cell => cell.Adversary, (cell, spec) => cell.Adversary = spec, grid => grid.Adversaries, "none"),
        Text("scores", cell => cell.Scores, (cell, spec) => cell.Scores = spec, grid => grid.Scores, "two-level"),
        Text("link", cell => cell.Link, (cell, spec) => cell.Link = spec, grid => grid.Links),
        Text("graph", cell => cell.Graph, (cell, spec) => cell.Graph = spec, grid => grid.Graphs),
    ];

    /// <summary>What these formats have in a cell where a later one leaves the key out.</summary>
    public string SpelledDefault { get; private init; } = "";

    private static KeyField Text(
        string name,
        Func<CellData, string> read,
        Action<CellData, string> write,
        Func<GridData, RepeatedField<string>> list,
        string spelledDefault = "") =>
        new(name, read, write, list, (grid, values) => list(grid).AddRange(values)) { SpelledDefault = spelledDefault };

    private static KeyField Whole(string name, Func<CellData, int> read, Action<CellData, int> write, Func<GridData, RepeatedField<int>> list) => new(
        name,
        cell => Format(read(cell)),
        (cell, text) => write(cell, Parse(text)),
        grid => list(grid).Select(Format),
        (grid, values) => list(grid).AddRange(values.Select(Parse)));

    private static string Format(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
