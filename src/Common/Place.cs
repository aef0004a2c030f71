namespace TopK.Common;

/// <summary>Where in a user's input a value stands.</summary>
/// <param name="File">A file, or the flag that a value was given with.</param>
public readonly record struct Place(string File, long? Line)
{
    public BadInputException Error(string cause) => new(Line is null ? $"{File}: {cause}" : $"{File}:{Line}: {cause}");
}
