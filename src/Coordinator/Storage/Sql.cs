using System.Data.Common;

namespace TopK.Coordinator.Storage;

/// <summary>Plain statements for both databases. Values are bound in order as @p0, @p1 and so on.</summary>
internal static class Sql
{
    /// <summary>Returns the number of rows that it changed.</summary>
    public static int Execute(this DbConnection connection, string statement, params object[] values)
    {
        using var command = connection.Command(statement, values);
        return command.ExecuteNonQuery();
    }

    public static IEnumerable<T> Query<T>(this DbConnection connection, string statement, Func<DbDataReader, T> read, params object[] values)
    {
        using var command = connection.Command(statement, values);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    private static DbCommand Command(this DbConnection connection, string statement, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = statement;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"p{index}", value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
