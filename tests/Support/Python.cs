namespace TopK.Tests.Support;

internal static class Python
{
    private static readonly Lazy<string?> WithNumPy = new(() => new[] { Environment.GetEnvironmentVariable("TOPK_PYTHON"), OnPath("python3"), "/usr/bin/python3" }
        .FirstOrDefault(program => File.Exists(program) && Task.Run(() => Child.Run(program, "-c", "import numpy")).Result.Code == 0));

    /// <summary>Lets the sandbox's processes find an interpreter.</summary>
    public static void OfferTo(Sandbox sandbox)
    {
        Require(WithNumPy.Value is not null, "Python with NumPy");
        sandbox.Environment["TOPK_PYTHON"] = WithNumPy.Value;
    }
}
