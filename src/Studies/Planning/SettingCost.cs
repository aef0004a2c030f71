namespace TopK.Studies.Planning;

/// <summary>What the questions of one graph setting cost, for so many trials of each.</summary>
internal sealed class SettingCost(Study study, IReadOnlyList<Point> points, TrialTime time)
{
    private const double BytesPerFit = 20, BytesPerGraph = 100, BytesPerStoredSeries = 60;

    // Of the logarithm of the trials that like searches take.
    private const double SpreadOfSearches = 0.25;

    private readonly int questions = points.Sum(point => point.Estimators.Length);

    private bool IsSearch => study.Rule.ChoosesCells;

    /// <summary>Each estimator of a search probes cells of its own, and over p these have graphs of their own too.</summary>
    private bool ProbesHaveOwnGraphs => study.Rule.Over is { } over && (over.Stage < TrialStage.Outcomes || study.Settings.IndependentGraphs);

    public Workload For(double trialsEach)
    {
        // Shared graphs are drawn for as long as the longest search lasts.
        var longest = IsSearch ? trialsEach * Math.Exp(SpreadOfSearches * Math.Sqrt(2 * Math.Log(questions))) : trialsEach;
        return Of(trialsEach, ProbesHaveOwnGraphs ? questions * trialsEach : Math.Min(longest, study.Rule.MostTrials));
    }

    /// <summary>The expected cost if each question, with this chance, takes so many more trials.</summary>
    public Workload ForSome(double chance, double moreTrials)
    {
        var chanceOfAny = 1 - Math.Pow(1 - chance, questions);
        return Of(chance * moreTrials, moreTrials * (ProbesHaveOwnGraphs ? chance * questions : chanceOfAny));
    }

    private Workload Of(double trialsEach, double graphs)
    {
        var fits = trialsEach * questions;
        var seconds = graphs * time.PerGraph + fits * time.PerFit;
        var batches = Math.Min(Math.Max(seconds, 1), trialsEach);
        var bytes = graphs * BytesPerGraph + fits * BytesPerFit + batches * questions * BytesPerStoredSeries;
        return new(IsSearch ? fits : trialsEach * points.Count, graphs, seconds, bytes);
    }
}
