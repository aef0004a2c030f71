namespace TopK.Data;

/// <summary>The entrants of each event, in the order of the file. Set s is Items[Start[s]..Start[s+1]].</summary>
public sealed record EventSets(int[] Start, int[] Items, string[] EventNames);
