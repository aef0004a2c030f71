namespace TopK.Data.Comparisons;

/// <summary>The two items of a row, in its order.</summary>
internal readonly record struct Meeting(int A, int B);
