using TopK.Algorithms.Models;

namespace TopK.Studies.Keys;

internal static class BuiltInModels
{
    /// <summary>Null for a model from a file, even if it has a built-in one's name, and for one of a later release.</summary>
    public static T? BuiltIn<T>(this ModelFamily<T> family, ModelSpec spec) where T : class => spec.IsBuiltIn ? family.Find(spec.Text) : null;
}
