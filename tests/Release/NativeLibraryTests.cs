using System.Text;
using System.Text.RegularExpressions;

namespace TopK.Tests.Release;

public class NativeLibraryTests
{
    /// <summary>RHEL 8, the oldest system that .NET 10 supports, has glibc 2.28.</summary>
    [Theory]
    [InlineData("linux-x64", 28)]
    [InlineData("linux-arm64", 28)]
    [InlineData("linux-musl-x64", 0)]
    [InlineData("linux-musl-arm64", 0)]
    public void The_tool_ships_native_libraries_that_load_wherever_dotnet_runs(string platform, int newestGlibc)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name == "release" ? "release" : "debug";
        foreach (var library in new[] { "libe_sqlite3.so", "libSkiaSharp.so" })
        {
            var text = File.ReadAllText(RepositoryPath($"artifacts/bin/Cli/{configuration}/runtimes/{platform}/native/{library}"), Encoding.Latin1);
            var needed = Regex.Matches(text, @"GLIBC_2\.(\d+)").Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
            Assert.InRange(needed.DefaultIfEmpty().Max(), 0, newestGlibc);
        }
    }
}
