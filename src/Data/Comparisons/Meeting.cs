namespace TopK.Data.Comparisons;

/// <summary>The two items of a row, in its order.</summary>
/// <param name="Venue">1 where the first is at home and that is to be kept, and otherwise 0.</param>
internal readonly record struct Meeting(int A, int B, int Venue);
