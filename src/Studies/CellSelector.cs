using TopK.Algorithms.Models;
using TopK.Studies.Files;

namespace TopK.Studies;

/// <summary>Picks one cell by as many of its keys as it takes, as in n=200,delta=0.3.</summary>
internal static class CellSelector
{
    public static Cell Select(string text, IEnumerable<Cell> cells)
    {
        var matches = cells.Distinct().ToList();
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('=', 2)))
        {
            var given = new Scalar(new("--cell", Line: null), pair.ElementAtOrDefault(1) ?? "");
            var key = given.Choice("key", pair[0], Cell.Keys);
            var (index, value) = (Cell.Keys.IndexOf(key), key switch
            {
                "adversary" => ModelList.Read(given, key, Catalog.Adversaries)[0],
                "scores" => ModelList.Read(given, key, Catalog.Scores)[0],
                _ => given.Number(key).Text(),
            });
            matches = matches.FindAll(cell => cell.Values()[index] == value) is { Count: > 0 } narrowed
                ? narrowed
                : throw given.Error($"No such cell has {key}={value}. The choices are {Choices(matches, index)}.");
        }

        var open = Cell.Keys.Index().Where(key => matches.DistinctBy(cell => cell.Values()[key.Index]).Count() > 1);
        return matches is [var only] ? only : throw new BadInputException(
            $"--cell matches {Words.Count(matches.Count, "cell")}. Add {string.Join(" and ", open.Select(key => $"{key.Item} ({Choices(matches, key.Index)})"))}.");
    }

    private static string Choices(List<Cell> cells, int key)
    {
        var values = cells.Select(cell => cell.Values()[key]).Distinct().ToList();
        return string.Join(", ", values.Count <= 12 ? values : [.. values.Take(10), "…", values[^1]]);
    }
}
