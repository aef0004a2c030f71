using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>A half-open range of one cell's replicates.</summary>
public readonly record struct TrialRange(Cell Cell, int From, int To);

/// <param name="Ranges">The trials wanted so far. Further results only add to them, and when all are done the question is answered.</param>
/// <param name="LikelyMore">A guess at how many more will be asked for, which only estimates of time may use.</param>
public sealed record WantedTrials(IReadOnlyList<TrialRange> Ranges, int LikelyMore);

/// <summary>
/// Decides which trials a question needs: a point of the study, with one estimator. A rule reads only ranges that are
/// complete, so its answer does not depend on which trial finished first. Its decisions are not stored, so they can never change.
/// </summary>
public interface ISamplingRule
{
    /// <summary>Whether results can make it want more.</summary>
    bool IsAdaptive { get; }

    /// <summary>How many trials one question will take, for an estimate before the run.</summary>
    (double Least, double Most) ExpectedTrials { get; }

    int MostTrials { get; }

    /// <summary>The key whose values it chooses for itself. Null where the grid gives them all.</summary>
    NumberKey? Over => null;

    /// <summary>Whether the cells of two questions lie wherever their own results led, so that they seldom coincide.</summary>
    bool ChoosesCells => Over is not null;

    /// <summary>About how many cells a question visits, for estimates of size.</summary>
    int CellsPerQuestion => 1;

    /// <summary>A cell at which to time or try a point.</summary>
    Cell Typical(Cell point) => point;

    /// <summary>The search behind a question's trials, if it has one.</summary>
    Search? SearchOf(SeriesKey question, IndexQuery results) => null;

    /// <summary>The point that a cell serves.</summary>
    Cell PointOf(Cell cell) => cell;

    /// <summary>The question that a series serves.</summary>
    SeriesKey QuestionOf(SeriesKey series) => series with { Cell = PointOf(series.Cell) };

    WantedTrials TrialsFor(SeriesKey question, IndexQuery results);
}
