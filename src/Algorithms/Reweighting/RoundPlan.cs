namespace TopK.Algorithms.Reweighting;

/// <summary>A schedule of MMWU, round by round from 1.</summary>
internal abstract class RoundPlan
{
    public abstract int Rounds { get; }

    /// <summary>The first round at which a proof of the target ends the run.</summary>
    public virtual int LeastRounds => 1;

    /// <summary>Whether a run also ends when its rounds will run out before it gets to the target.</summary>
    public virtual bool StopsWhenCreeping => false;

    /// <summary>The certified ratio that ends the run early, if any.</summary>
    public abstract double? Target { get; }

    public abstract double OracleError { get; }

    public static RoundPlan For(ReweightOptions options, int n, double cap) =>
        options.Schedule == Schedule.Paper ? new Paper(options.Epsilon, PortableMath.Log(n), cap) : new Certified(options, PortableMath.Log(n), cap);

    /// <summary>η: the exponent is η·(round − 1) times the Laplacian of the mean answer so far.</summary>
    public abstract double StepSize(int round);

    public abstract int Columns(int round);

    /// <summary>The weight of a round's answer in the mean.</summary>
    public abstract double Emphasis(int round);

    private sealed class Paper(double epsilon, double logN, double cap) : RoundPlan
    {
        public override int Rounds => (int)Math.Ceiling(8 * logN / (epsilon * epsilon));

        public override double? Target => null;

        public override double OracleError => epsilon;

        public override double StepSize(int round) => epsilon / (2 * cap);

        public override int Columns(int round) => (int)Math.Ceiling(logN / (epsilon * epsilon));

        public override double Emphasis(int round) => 1;
    }

    /// <summary>
    /// Easy graphs end within a few bold rounds. On hard ones the players then oscillate and the sketch's noise
    /// loosens the bound, so steps shrink and columns grow. The constants were tuned on the reference graphs.
    /// </summary>
    private sealed class Certified(ReweightOptions options, double logN, double cap) : RoundPlan
    {
        public override int Rounds => options.MaxRounds;

        /// <summary>Round 1 keeps a random subset of the edges. Its gap may be near the best, while an item has lost all that tells its score.</summary>
        public override int LeastRounds => options.Revision == Revisions.First ? 1 : 8;

        /// <summary>The LP oracle's gains do not shrink by the rule that foresees the greedy one's.</summary>
        public override bool StopsWhenCreeping => options.Revision >= Revisions.Third && options.Oracle != Oracle.Lp;

        public override double? Target => options.Target;

        public override double OracleError => Math.Max((1 - options.Target) / 4, 1e-4);

        public override double StepSize(int round) => 1.4 * logN / cap / Math.Sqrt(1 + round / 8.0);

        public override int Columns(int round) => Block.Columns * Math.Min(1 + round / 64, 8);

        public override double Emphasis(int round) => round;
    }
}
