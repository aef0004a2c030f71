namespace TopK.Algorithms.Ranking;

/// <summary>The wins form no cycle, so no two items have an MLE.</summary>
internal sealed class NoCycleException : Exception;

/// <summary>The item that scores were to be measured from has no score itself.</summary>
internal sealed class UnrankedReferenceException(UnrankedItem reference) : Exception
{
    public UnrankedItem Reference => reference;
}

/// <summary>The likelihood is flat in the home advantage, or grows with it without end.</summary>
internal sealed class NoHomeAdvantageException : Exception;
