namespace TopK.Algorithms.Numerics;

/// <summary>
/// People publish their numbers, so a change to the bits of a result makes a new revision, and the old ones stay.
/// Only the correction of a wrong result is reason for one. A golden hash holds each revision to its bits.
/// </summary>
internal static class Revisions
{
    public const int First = 1, Second = 2, Third = 3, Latest = Third;
}
