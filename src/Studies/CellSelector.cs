using TopK.Studies.Files;

namespace TopK.Studies;

/// <summary>Picks one cell by as many of its keys as it takes, as in n=200,delta=0.3.</summary>
public static class CellSelector
{
    private const int MostChoices = 12;

    public static Cell Select(string text, IEnumerable<Cell> cells)
    {
        var matches = cells.Distinct().ToList();
        foreach (var condition in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            matches = Narrow(matches, condition.Split('=', 2));
        }

        var open = GridKeys.All.Where(key => Values(matches, key).Count > 1).ToList();

        // A printed cell leaves out later keys at their default, and must still pick itself.
        var plain = open.TrueForAll(key => key.IsLaterAddition) ? matches.Find(cell => open.TrueForAll(key => key.Omits(cell[key].Text))) : null;
        return plain ?? throw new BadInputException(
            $"--cell matches {Words.Count(matches.Count, "cell")}. Add {string.Join(" and ", open.Select(key => $"{key} ({Choices(matches, key)})"))}.");
    }

    private static List<Cell> Narrow(List<Cell> cells, string[] keyAndValue)
    {
        var given = new Scalar(new("--cell", Line: null), keyAndValue.ElementAtOrDefault(1) ?? "");
        var name = given.Choice("key", keyAndValue[0], [.. GridKeys.All.Select(key => key.Name)]);
        var key = GridKeys.All.Single(key => key.Name == name);
        var value = InputValue.Spelling(given.Text(name), Values(cells, key)) ?? Canonical(given, key, cells.Select(cell => cell[key]));
        var narrowed = cells.FindAll(cell => cell[key].Text == value);
        return narrowed.Count > 0 ? narrowed : throw given.Error($"No such cell has {key}={value}. The choices are {Choices(cells, key)}.");
    }

    /// <summary>The one spelling of a number or a built-in model, and anything else as it was typed.</summary>
    /// <param name="values">The key's values in the study: a user's model may have a built-in one's name.</param>
    public static string Canonical(Scalar given, GridKey key, IEnumerable<KeyValue> values)
    {
        if (key is not ModelKey model)
        {
            return key.IsNumeric ? given.Number(key.Name).Text() : given.Value;
        }

        if (given.Value == model.FormerDefault)
        {
            return model.Default!;
        }

        var ownKinds = values.OfType<ModelSpec>().Where(spec => !spec.IsBuiltIn).Select(spec => spec.Kind);
        var isBuiltIn = InputValue.Match(ModelSpec.KindOf(given.Value), model.Family.Kinds.Select(kind => kind.Name).Except(ownKinds)) is not null;
        return isBuiltIn ? new ModelList(model, new()).Read(given)[0].Text : given.Value;
    }

    private static List<string> Values(List<Cell> cells, GridKey key) => [.. cells.Select(cell => cell[key].Text).Distinct()];

    private static string Choices(List<Cell> cells, GridKey key)
    {
        var values = Values(cells, key);
        return string.Join(", ", values.Count <= MostChoices ? values : [.. values.Take(MostChoices - 2), "…", values[^1]]);
    }
}
