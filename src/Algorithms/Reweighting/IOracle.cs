namespace TopK.Algorithms.Reweighting;

/// <summary>The weight player of MMWU.</summary>
internal interface IOracle
{
    /// <summary>Writes feasible weights that nearly maximise Σ gainsₑ·weightsₑ. Gains are not negative.</summary>
    void Respond(float[] gains, float[] weights);
}
