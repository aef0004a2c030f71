using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using TopK.Cli.Terminal;

namespace TopK.Cli.Commands;

internal static class SecretsCommand
{
    private const int ValidYears = 5;

    public static Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "A folder that does not exist yet.", DefaultValueFactory = _ => "secrets" };
        var command = new Command("secrets", "Make a cluster's certificates, API token and database password.") { folder };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(folder);
            Write(path);
            Output.Note($"Wrote ca.crt, tls.crt, tls.key, token and database-password to {path}. The certificates last {ValidYears} years.");
        });
        return command;
    }

    /// <summary>The authority's key is not kept, so no one can ever sign a second certificate with it.</summary>
    public static void Write(string folder)
    {
        if (Path.Exists(folder))
        {
            throw new BadInputException($"'{folder}' exists, and was left as it is: new secrets would lock out a cluster that uses the old ones.");
        }

        using RSA authorityKey = RSA.Create(3072), nodeKey = RSA.Create(2048);
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(ValidYears));
        using var authority = Request($"topk authority {RandomNumberGenerator.GetHexString(8)}", authorityKey, isAuthority: true).CreateSelfSigned(from, to);
        using var node = Request("topk node", nodeKey, isAuthority: false).Create(authority, from, to, [1, .. RandomNumberGenerator.GetBytes(15)]);

        // The folder keeps other users out. The files stay readable, so that they can be mounted for a container's user.
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        (string Name, string Content)[] files =
        [
            (".gitignore", "*\n"),
            ("ca.crt", authority.ExportCertificatePem()),
            ("tls.crt", node.ExportCertificatePem()),
            ("tls.key", nodeKey.ExportPkcs8PrivateKeyPem()),
            ("token", RandomNumberGenerator.GetHexString(48, lowercase: true)),
            ("database-password", RandomNumberGenerator.GetHexString(48, lowercase: true)),
        ];
        Array.ForEach(files, file => WriteReadable(Path.Combine(folder, file.Name), file.Content));
    }

    private static void WriteReadable(string path, string content)
    {
        File.WriteAllText(path, content);
        if (!OperatingSystem.IsWindows())
        {
            // Whatever the umask.
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead);
        }
    }

    private static CertificateRequest Request(string name, RSA key, bool isAuthority) =>
        new($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
        {
            CertificateExtensions =
            {
                new X509BasicConstraintsExtension(isAuthority, hasPathLengthConstraint: false, pathLengthConstraint: 0, critical: true),
                new X509KeyUsageExtension(
                    isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.KeyEncipherment, critical: true),
            },
        };
}
