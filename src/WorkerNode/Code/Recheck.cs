using System.Diagnostics;
using TopK.Studies.Ledger;

namespace TopK.WorkerNode.Code;

/// <summary>
/// A result is stored under its inputs and the hash of its code. Code can also depend on a cache, a variable or an installed package,
/// so some stored fits are computed again, by code that is loaded afresh.
/// </summary>
/// <param name="like">A batch of the study, for its settings.</param>
public sealed class Recheck(Batch like, FileCache files, CancellationToken cancellation)
{
    /// <summary>The time that a check may always take, beyond loading the code and its first fit.</summary>
    public const double LeastSeconds = 0.25;

    /// <summary>Null if all that there was time for repeat.</summary>
    public Doubt? Run(IEnumerable<Witness> witnesses, double seconds)
    {
        using var fresh = files.Unloaded();
        var clock = new Stopwatch();
        foreach (var witness in witnesses)
        {
            if (clock.IsRunning && clock.Elapsed.TotalSeconds + witness.Seconds > seconds)
            {
                continue;
            }

            var result = BatchRunner.Run(BatchFor(witness), fresh, threads: 1, cancellation);
            if (WitnessComparison.Difference(witness, result.Cells[0].Series[0]) is { } difference)
            {
                var code = Witnesses.ModelsOf(witness).Where(model => model.Source == ModelSource.Code);
                return new() { Files = { ModelSpec.FilesOf(code) }, Cause = Explain(witness, difference, result.Runtimes) };
            }

            clock.Start();
        }

        return null;
    }

    private static string Explain(Witness witness, string difference, IReadOnlyCollection<string> runtimes)
    {
        var series = Witnesses.SeriesOf(witness);
        return $"The study's code does not give a stored result again: {series.Estimator} at {series.Cell}, replicate {Decimals.Text(witness.Replicate)}, "
            + $"{difference}. {LikelyCause(witness.Runtimes, runtimes)} "
            + "Restore what it was, or else mend the code. Any edit to its file, such as a comment, computes its models anew.";
    }

    private static string LikelyCause(IReadOnlyCollection<string> then, IReadOnlyCollection<string> now)
    {
        const string Habits = "keep something between calls, such as a cache, or read an environment variable or a file that has changed";
        if (then.Contains(PythonHosts.Older))
        {
            return "An older topk stored it, which misread `false`, a sorted Series and global generators.";
        }

        var (gone, come) = (then.Except(now).ToList(), now.Except(then).ToList());
        return gone.Count > 0 && come.Count > 0
            ? $"It ran with {string.Join(", ", gone)}, and now with {string.Join(", ", come)}. It may also {Habits}."
            : $"It may use an installed package that has changed, or {Habits}.";
    }

    /// <summary>With the estimate, which shows where rounding could decide.</summary>
    private Batch BatchFor(Witness witness) => new()
    {
        Study = like.Study,
        FixedSettings = like.FixedSettings,
        CodeSeconds = like.CodeSeconds,
        From = witness.Replicate,
        Count = 1,
        Cells = { new CellTask { Cell = witness.Cell, Estimators = { witness.Estimator } } },
        Metrics = { Recording.OfEstimates.Identities, witness.Metrics },
    };
}
