using System.Text;

namespace TopK.Tests.Support;

/// <summary>Damages sample files at random. TOPK_FUZZ_INPUTS sets the number of inputs, and TOPK_FUZZ_SEED the first one's seed.</summary>
internal static class Fuzzer
{
    private const long MostBytesAllocated = 200_000_000;

    private static readonly byte[][] Tokens = Array.ConvertAll(
        [
            ",", ";", "\t", "|", " ", "\n", "\r", "\"", "'", "#", "%", "{", "}", "[", "]", ":", ": ", "- ", "\\", "&a ", "*a", "!!", "? ", "---\n", "\0", "\uFEFF", "\u0301", "é",
            "0", "1", "-1", "0.5", "1,234", "1e308", "1e-320", "1e15", "1e28", "99999999999999999999", "2147483647", "NaN", "null", "true", "½", "2-1", "\\ud800", "=",
            "a", "b", "winner", "loser", "tie", "draw", "ties", "count", "n", "id", "score", "total", "from", "step", "count: ", "name: ",
        ],
        Encoding.UTF8.GetBytes);

    public static int? Inputs => Setting("TOPK_FUZZ_INPUTS");

    /// <summary>Fails on an input whose reading hangs, allocates out of all proportion, or throws anything but a <see cref="BadInputException"/>.</summary>
    public static async Task Run(IReadOnlyList<byte[]> samples, int usualInputs, Action<byte[], Random> read)
    {
        var (first, inputs, results) = (Setting("TOPK_FUZZ_SEED") ?? 0, Inputs ?? usualInputs, 0);
        var failures = new Dictionary<string, string>();
        for (var seed = first; seed < first + inputs; seed++)
        {
            var random = new Random(seed);
            var input = Damage(samples, random);
            try
            {
                await Task.Run(() => ReadWithinMemory(input, random, read)).WaitAsync(Deadline, Cancellation);
                results++;
            }
            catch (BadInputException)
            {
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                failures.TryAdd(error.StackTrace, $"Seed {seed}: {Words.Printable(Encoding.UTF8.GetString(input, 0, Math.Min(input.Length, 500)))}\n{error}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
        Assert.InRange(results, inputs / 100, inputs - inputs / 100);
    }

    private static int? Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : null;

    private static void ReadWithinMemory(byte[] input, Random random, Action<byte[], Random> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            read(input, random);
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
        }
    }

    private static byte[] Damage(IReadOnlyList<byte[]> samples, Random random)
    {
        var bytes = samples[random.Next(samples.Count)];
        for (var edits = 1 + random.Next(3) * random.Next(3); edits > 0; edits--)
        {
            var start = random.Next(bytes.Length + 1);
            var end = Math.Min(bytes.Length, start + random.Next(3) * random.Next(8));
            var donor = samples[random.Next(samples.Count)];
            bytes = random.Next(8) switch
            {
                0 => bytes[..start],
                1 => [.. bytes[..start], .. bytes[end..]],
                2 => [.. bytes[..start], (byte)random.Next(256), .. bytes[Math.Min(start + 1, bytes.Length)..]],
                3 => [.. bytes[..start], .. donor.Skip(random.Next(donor.Length)).Take(random.Next(60)), .. bytes[end..]],
                4 => [.. bytes[..start], .. Enumerable.Repeat(bytes[start..end], random.Next(40) * random.Next(40)).SelectMany(part => part), .. bytes[end..]],
                _ => [.. bytes[..start], .. Tokens[random.Next(Tokens.Length)], .. bytes[end..]],
            };
        }

        return bytes;
    }
}
