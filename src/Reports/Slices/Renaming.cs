using TopK.Reports.Drawing;

namespace TopK.Reports.Slices;

/// <summary>Gives a figure's curves, panels and rows the names that a user chose.</summary>
internal static class Renaming
{
    /// <param name="renames">Each as OLD=NEW.</param>
    public static Figure Apply(Figure figure, IReadOnlyList<string> renames)
    {
        List<string>[] kinds =
        [
            Names(figure.Panels.SelectMany(panel => panel.Curves).Select(curve => curve.Label)),
            Names(figure.Panels.Select(panel => panel.Title)),
            Names(figure.Panels.SelectMany(panel => panel.KeyAxis.Categories ?? [])),
        ];
        var renamed = Among(kinds, renames);
        return figure.WithPanels(panel =>
        {
            var keyAxis = panel.KeyAxis with { Categories = panel.KeyAxis.Categories?.Select(renamed).ToList() };
            return panel.WithAxes(keyAxis, panel.ValueAxis) with
            {
                Title = renamed(panel.Title),
                Curves = [.. panel.Curves.Select(curve => curve with { Label = renamed(curve.Label) })],
            };
        });
    }

    /// <param name="kinds">The names that can be changed. Those of one kind must stay apart.</param>
    public static Func<string, string> Among(List<string>[] kinds, IReadOnlyList<string> renames)
    {
        var newNames = Read(renames, Names(kinds.SelectMany(names => names)));
        string Renamed(string name) => newNames.GetValueOrDefault(name, name);
        if (kinds.SelectMany(names => names.Distinct().GroupBy(Renamed)).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new BadInputException($"--rename would give '{string.Join("' and '", clash)}' the same name, '{clash.Key}'.");
        }

        return Renamed;
    }

    private static List<string> Names(IEnumerable<string> names) => [.. names.Where(name => name.Length > 0).Distinct()];

    private static Dictionary<string, string> Read(IReadOnlyList<string> renames, List<string> names)
    {
        var newNames = new Dictionary<string, string>();
        foreach (var rename in renames)
        {
            // Both halves may hold '=', so it is the figure's names that say where the first one ends.
            var old = names.Where(name => rename.StartsWith(name + "=", StringComparison.Ordinal)).MaxBy(name => name.Length);
            if (old is null)
            {
                var choices = string.Concat(names.Select(name => $"\n  {name}"));
                throw new BadInputException($"--rename '{rename}' names nothing that is shown. Write OLD=NEW, where OLD is one of:{choices}");
            }

            var chosen = rename[(old.Length + 1)..].Trim();
            if (chosen.Length == 0)
            {
                throw new BadInputException($"--rename gives '{old}' no new name.");
            }

            if (!newNames.TryAdd(old, Words.Printable(chosen)))
            {
                throw new BadInputException($"--rename names '{old}' twice.");
            }
        }

        return newNames;
    }
}
