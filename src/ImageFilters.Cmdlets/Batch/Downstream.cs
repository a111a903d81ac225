using System.Reflection;

namespace ImageFilters.Cmdlets;

/// <summary>A command that writes pictures, and so has a run.</summary>
internal interface IHasRun
{
    /// <summary>Null until the command has begun, and after it has ended.</summary>
    Run? Run { get; }
}

/// <summary>The runs that a command's output flows to, nearest first.</summary>
/// <param name="Own">Those in the command's own pipeline.</param>
/// <param name="Outer">Those of the pipelines that it is nested in, as through ForEach-Object or a function.</param>
internal sealed record Downstream(IReadOnlyList<Run> Own, IReadOnlyList<Run> Outer)
{
    public static Downstream Of(PSCmdlet command)
    {
        // An export that is given files reads them for its own run, so the command itself comes first.
        List<object> commands = [command, .. After(command)];
        int own = 1 + command.MyInvocation.PipelineLength - command.MyInvocation.PipelinePosition;
        return new Downstream(RunsOf(commands.Take(own)), RunsOf(commands.Skip(own)));
    }

    private static Run[] RunsOf(IEnumerable<object> commands) => [.. commands.OfType<IHasRun>().Select(export => export.Run).OfType<Run>()];

    /// <summary>
    /// PowerShell has no public way from a command to the next, so this follows its pipes by reflection.
    /// Should their names change, no run is found, and each command works as it does inside a loop.
    /// </summary>
    private static IEnumerable<object> After(PSCmdlet command)
    {
        object? runtime = command.CommandRuntime;
        while (Get(Get(runtime, "OutputPipe"), "DownstreamCmdlet") is { } processor && Get(processor, "Command") is { } next)
        {
            yield return next;
            runtime = Get(processor, "CommandRuntime");
        }
    }

    private static object? Get(object? owner, string property) =>
        owner?.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(owner);
}
