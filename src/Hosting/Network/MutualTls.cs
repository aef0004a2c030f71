using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Event;
using Akka.Remote.Transport.DotNetty;

namespace TopK.Hosting.Network;

/// <summary>Admits to the cluster just the nodes whose certificate comes from its own authority.</summary>
public sealed class MutualTls
{
    private readonly X509Certificate2Collection authorities = [];
    private readonly X509Certificate2 certificate;

    public MutualTls(string certificateFile, string keyFile, string authorityFile)
    {
        try
        {
            authorities.ImportFromPemFile(authorityFile);

            // Through PKCS #12, because Windows cannot use a key that was read from PEM for TLS.
            using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception error) when (error is IOException or CryptographicException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"The TLS files cannot be used: {error.Message}");
        }

        if (authorities.Count == 0 || certificate.NotAfter < DateTime.Now)
        {
            throw new BadInputException(
                authorities.Count == 0 ? $"'{authorityFile}' holds no certificate in PEM form." : $"The certificate '{certificateFile}' has expired.");
        }
    }

    public DotNettySslSetup Setup => new(certificate, suppressValidation: false, requireMutualAuthentication: true, (peer, _, address, _, log) =>
    {
        var isTrusted = peer is not null && IsTrusted(peer);
        if (!isTrusted)
        {
            log.Warning("Refused {Peer}: its certificate is missing, expired or not from this cluster's authority", address);
        }

        return isTrusted;
    });

    private bool IsTrusted(X509Certificate2 peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(peer);
    }
}
