using TopK.Studies.Sampling;

namespace TopK.Studies;

/// <summary>
/// Whether a definition that arrived as a message is one that the reader could have made. It runs no model:
/// whether those accept their parameters is the reader's business.
/// </summary>
public static class DefinitionCheck
{
    public static string? Objection(StudyData study)
    {
        bool StatesEverySize(GridData grid) =>
            grid.TrialBytes.Count == TrialSizes.SizedCells(grid, study).Count() && grid.TrialBytes.All(bytes => bytes > 0);
        return ObjectionButForSizes(study) ?? (study.Grids.All(StatesEverySize) ? null : "a grid does not state the size of its trials");
    }

    public static string? ObjectionButForSizes(StudyData study)
    {
        if (study.Format > Formats.Latest)
        {
            return $"it has format {study.Format}, which needs a newer release of topk";
        }

        if (!IsGoodName(study.Name) || study.FixedSettings is null)
        {
            return "it lacks a usable name or its fixed settings";
        }

        if (study.FixedSettings.LaterRevision is not (0 or > StudyRevision.First and <= StudyRevision.Latest))
        {
            return $"it has numerics revision {study.FixedSettings.LaterRevision}, which this release of topk lacks";
        }

        if (!(study.Search is null ? IsSound(study.Trials) : IsSound(study.Search)) || !study.Targets.All(Decimals.IsNumber))
        {
            return "it does not say how many trials it wants";
        }

        if (study.Metrics.Count > Limits.Metrics || study.Metrics.Any(metric => metric.Length == 0))
        {
            return $"it must have at most {Limits.Metrics} metrics, each with a name";
        }

        if (!HasItsFiles(study))
        {
            return "a file that it names is missing or damaged";
        }

        if (study.Grids.Count == 0 || study.Grids.Sum(grid => grid.CellCount()) > Limits.Cells)
        {
            return $"it must have from 1 to {Words.Count(Limits.Cells, "cell")}";
        }

        return study.Grids.Select(grid => Objection(grid, study)).FirstOrDefault(objection => objection is not null);
    }

    internal static bool IsGoodName(string name) => name.Length is > 0 and <= Limits.NameLength && name[0] != '-' && Words.Printable(name) == name;

    private static bool HasItsFiles(StudyData study)
    {
        var hasTimeout = !study.HasCode() || (Decimals.IsNumber(study.CodeSeconds) && Decimals.Parse(study.CodeSeconds) is > 0 and <= 1_000_000);
        return hasTimeout && study.Files.All(AttachedFiles.IsWhole) && study.UsedFiles().All(id => study.FileWith(id) is not null);
    }

    private static bool IsSound(TrialsData? trials) =>
        trials is { Min: > 0, Max: <= Limits.TrialsPerCell } && trials.Min <= trials.Max && Decimals.IsNumber(trials.HalfWidth);

    private static bool IsSound(SearchData search)
    {
        var isReadable = GridKeys.Searchable.Any(key => key.Name == search.Over)
            && new[] { search.From, search.To, search.Target, search.Precision }.All(Decimals.IsNumber);
        return isReadable
            && SearchRule.Of(search) is { From: > 0, Target: > 0 and < 1, Precision: > 0, MaxTrials: > 0 and <= Limits.TrialsPerCell } rule
            && rule.From < rule.To
            && rule.Over.Bounds.Allows(rule.From)
            && rule.Over.Bounds.Allows(rule.To);
    }

    private static string? Objection(GridData grid, StudyData study)
    {
        if (grid.Keys.FirstOrDefault(key => GridKeys.Named(key.Name) is null) is { } unknown)
        {
            return $"a grid has the key {Words.Quoted(unknown.Name)}, which needs a newer release of topk";
        }

        if (GridKeys.All.FirstOrDefault(key => !HasGoodValues(grid, key, study)) is { } bad)
        {
            return $"a grid has no value, or an impossible one, for '{bad}'";
        }

        return grid.EstimatorsIn(study).Count is 0 or > Limits.Estimators ? $"a grid must have from 1 to {Limits.Estimators} estimators" : null;
    }

    private static bool HasGoodValues(GridData grid, GridKey key, StudyData study)
    {
        var values = grid.Values(key);
        if (key.Name == study.Search?.Over)
        {
            return values is ["0"];
        }

        var bounds = key == GridKeys.P && grid.PIsLogFactor ? Grid.LogFactors : (key as NumberKey)?.Bounds;
        bool IsGood(string text) => bounds is null
            ? text.Length > 0 && !text.Contains(',', StringComparison.Ordinal)
            : Decimals.IsNumber(text) && bounds.Allows(Decimals.Parse(text));
        return values.Count > 0 && values.TrueForAll(IsGood);
    }
}
