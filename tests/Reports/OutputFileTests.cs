using TopK.Reports;

namespace TopK.Tests.Reports;

public class OutputFileTests
{
    [Fact]
    public void A_file_in_shared_memory_is_replaced_and_keeps_no_stale_rows()
    {
        Require(Directory.Exists("/dev/shm"), "/dev/shm");
        var path = $"/dev/shm/topk-test-{Guid.NewGuid()}.csv";
        try
        {
            OutputFile.Write(path, stream => stream.Write("long\nstale\n"u8));
            OutputFile.Write(path, stream => stream.Write("short\n"u8));

            Assert.Equal("short\n", File.ReadAllText(path));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("/dev/stdout")]
    [InlineData("/dev/fd/1")]
    public async Task Standard_output_is_written_to_and_what_it_already_holds_stays(string device)
    {
        Require(OperatingSystem.IsLinux(), "Linux");
        using var sandbox = new Sandbox();
        sandbox.Write("edges.csv", "a,b\nx,y\n");
        sandbox.Write("log", "before\n");

        (await sandbox.Launch(["sh", "-c", $"\"$@\" reweight edges.csv --max-degree 1 --out {device} >> log", "sh", .. Sandbox.Topk]).Finish()).Expect(0);

        Assert.StartsWith("before\na,b,weight\nx,y,1\n", sandbox.Read("log"), StringComparison.Ordinal);
    }
}
