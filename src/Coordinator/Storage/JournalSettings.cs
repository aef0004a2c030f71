using System.Text.Encodings.Web;
using System.Text.Json;
using Akka.Configuration;
using Akka.Persistence.Sql;

namespace TopK.Coordinator.Storage;

/// <summary>Points Akka.Persistence.Sql at a store's tables.</summary>
internal static class JournalSettings
{
    public static Config For(string provider, string connectionString)
    {
        var connection = JsonEncodedText.Encode(connectionString, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        var plugin = $$"""
            connection-string = "{{connection}}"
            provider-name = "{{provider}}"
            auto-initialize = false
            # The default would keep the coordinator waiting for half a minute after the database is back.
            circuit-breaker { max-failures = 1000, call-timeout = 30s, reset-timeout = 1s }
            """;
        return ConfigurationFactory.ParseString($$"""
            akka.persistence {
              journal.plugin = "akka.persistence.journal.sql"
              journal.sql {
                {{plugin}}
                default.journal.table-name = topk_journal
                tag-write-mode = Csv
                prefer-parameters-on-multirow-insert = true
              }
              snapshot-store.plugin = "akka.persistence.snapshot-store.sql"
              snapshot-store.sql {
                {{plugin}}
                default.snapshot.table-name = topk_snapshot
                snapshot-is-optional = true
              }
            }
            """).WithFallback(SqlPersistence.DefaultConfiguration);
    }
}
