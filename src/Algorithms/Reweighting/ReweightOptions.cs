namespace TopK.Algorithms.Reweighting;

/// <summary>How each round of MMWU answers the edge gains.</summary>
public enum Oracle
{
    /// <summary>A greedy b-matching. A fractional degree cap is rounded down.</summary>
    Greedy,

    /// <summary>A first-order solver of the packing LP, accurate to ε or to a quarter of 1 − target.</summary>
    Lp,

    /// <summary>Greedy, and if that misses the certified schedule's target, up to as many rounds again of a method that scales the weights.</summary>
    Auto,
}

/// <summary>The step size, the sketch's width and the stopping rule of MMWU.</summary>
public enum Schedule
{
    /// <summary>Large steps, until the gap is proved to be within the target of the optimum, progress stalls or the rounds run out.</summary>
    Certified,

    /// <summary>The paper's constants: η = ε/(2·cap), ⌈8·ln n/ε²⌉ rounds and at least ⌈ln n/ε²⌉ columns.</summary>
    Paper,
}

/// <summary>The settings of <see cref="Reweighter"/>.</summary>
public sealed record ReweightOptions
{
    /// <summary>How each round answers the edge gains.</summary>
    public Oracle Oracle { get; init; } = Oracle.Greedy;

    /// <summary>The step size, the sketch's width and the stopping rule.</summary>
    public Schedule Schedule { get; init; } = Schedule.Certified;

    /// <summary>The share of the optimum that the certified schedule must prove, in (0, 1).</summary>
    public double Target { get; init; } = 0.95;

    /// <summary>The error parameter of the paper's schedule, from 0.01 to 0.5.</summary>
    public double Epsilon { get; init; } = 0.25;

    /// <summary>The round at which the certified schedule stops short of its target.</summary>
    public int MaxRounds { get; init; } = 1000;

    /// <summary>
    /// The numerics revision; by default the latest. 1 gives the weights of the versions before 0.3.0,
    /// whose certified schedule could stop at a round whose weights estimate badly. 2 gives those of 0.3.0, which ran all its rounds where progress crept.
    /// </summary>
    public int Revision { get; init; } = Revisions.Latest;

    /// <summary>Seeds the random sketch. Equal seeds give equal bits on every machine.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use on a large graph. It does not change the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
