using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Hosting.Web;
using TopK.Studies.Schema;

namespace TopK.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = new Command("schema", "Print the study file's JSON Schema, for an editor to complete and check with.");
        command.SetAction(_ => Output.Result(StudySchema.Create().ToJsonString(StatusJson.Indented)));
        return command;
    }
}
