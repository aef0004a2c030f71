namespace TopK.Studies;

/// <summary>The limits on a study. They lie above real use, and are there so that a slip fails at once.</summary>
public static class Limits
{
    public const int FileCharacters = 1_000_000;

    /// <summary>What the file would have with every alias written out.</summary>
    public const int ExpandedCharacters = 10_000_000;

    /// <summary>Values that a key already has, over the whole file. All other work of reading is bounded by the cells.</summary>
    public const int RepeatedValues = 200_000;

    public const int Nesting = 12;
    public const int NameLength = 100;
    public const int Cells = 100_000;
    public const int ValuesPerKey = 10_000;
    public const int Estimators = 1000;
    public const int Series = 3_200_000;
    public const int Metrics = 32;

    /// <summary>Up to so many estimators, every two are paired.</summary>
    public const int FullyPaired = 32;

    public const int TrialsPerCell = 100_000_000;
    public const long Trials = 100_000_000_000;
    public const int Items = 10_000_000;
    public const int Edges = 200_000_000;
    public const int Comparisons = 1_000_000_000;
    public const int Delta = 50;

    /// <summary>This caps a result at about 500 KB.</summary>
    public const int FitsOfABatch = 8192;

    /// <summary>Each series of a batch costs some bytes, whatever its replicates. So beyond this many, a cheap graph is rather drawn again.</summary>
    public const int UsualSeriesOfABatch = 256;

    /// <summary>Kept estimates make a batch about this large, unless one trial's are larger. Those travel as one message.</summary>
    public const int EstimateBytesOfABatch = 1_000_000, EstimateBytesOfATrial = 16_000_000, EstimateBytesOfAMessage = 20_000_000;

    /// <summary>A definition travels between nodes as one message, with its files.</summary>
    public const int DefinitionBytes = 2_000_000, AttachedBytes = 16_000_000, MessageBytes = 24_000_000;
}
