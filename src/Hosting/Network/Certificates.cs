using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TopK.Hosting.Network;

/// <summary>What a node needs for mutual TLS, in PEM form.</summary>
public sealed record Certificates(string Authority, string Node, string Key)
{
    public const int ValidYears = 5;

    /// <summary>The authority's key is not kept, so no one can ever sign a second certificate with it.</summary>
    public static Certificates Create()
    {
        using RSA authorityKey = RSA.Create(3072), nodeKey = RSA.Create(2048);
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(ValidYears));
        using var authority = Request($"topk authority {RandomNumberGenerator.GetHexString(8)}", authorityKey, isAuthority: true).CreateSelfSigned(from, to);
        using var node = Request("topk node", nodeKey, isAuthority: false).Create(authority, from, to, [1, .. RandomNumberGenerator.GetBytes(15)]);
        return new(authority.ExportCertificatePem(), node.ExportCertificatePem(), nodeKey.ExportPkcs8PrivateKeyPem());
    }

    public override string ToString() => nameof(Certificates);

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
