using System.Reflection;

namespace ImageFilters.Cmdlets;

/// <summary>A command that writes pictures, and so has a run.</summary>
internal interface IHasRun
{
    /// <summary>Made on first need, which may be before the command has begun. Null after it has ended.</summary>
    Run? Run { get; }
}

/// <summary>A command that gives an account of its pipeline. Its ledger is used where no export follows.</summary>
internal interface IHasLedger
{
    Ledger Ledger { get; }
}

/// <summary>The runs that a command's output flows to, nearest first.</summary>
/// <param name="Own">Those in the command's own pipeline.</param>
/// <param name="Outer">Those of the pipelines that it is nested in, as through ForEach-Object or a function.</param>
internal sealed record Downstream(IReadOnlyList<Run> Own, IReadOnlyList<Run> Outer)
{
    public const string HiddenWarning = "This version of PowerShell does not let ImageFilters see the rest of the pipeline. "
        + "Resuming is slower, and the counts may lack sources that failed. Please update the module.";

    /// <summary>Commands follow that could not be found.</summary>
    public bool IsHidden { get; init; }

    public Run? Export => Own.Concat(Outer).FirstOrDefault();

    /// <summary>Where the command reports to: the ledger of the nearest export, or else that of a report.</summary>
    public Ledger? Ledger => Export?.Ledger ?? ReportLedger;

    private Ledger? ReportLedger { get; init; }

    public static Downstream Of(PSCmdlet command) =>
        Of(command, command.CommandRuntime, command.MyInvocation.PipelineLength - command.MyInvocation.PipelinePosition);

    /// <param name="command">An export that is given files reads them for its own run, so the command itself comes first.</param>
    /// <param name="runtime">Its link to the pipeline.</param>
    /// <param name="following">How many commands follow it in its own pipeline.</param>
    public static Downstream Of(object command, object runtime, int following)
    {
        List<object> commands = [command, .. After(runtime)];
        return new Downstream(RunsOf(commands.Take(1 + following)), RunsOf(commands.Skip(1 + following)))
        {
            IsHidden = commands.Count <= following,
            ReportLedger = commands.OfType<IHasLedger>().LastOrDefault()?.Ledger,
        };
    }

    private static Run[] RunsOf(IEnumerable<object> commands) => [.. commands.OfType<IHasRun>().Select(export => export.Run).OfType<Run>()];

    /// <summary>PowerShell has no public way from a command to the next, so this follows its pipes by reflection.</summary>
    private static IEnumerable<object> After(object? runtime)
    {
        while (Get(Get(runtime, "OutputPipe"), "DownstreamCmdlet") is { } processor && Get(processor, "Command") is { } next)
        {
            yield return next;
            runtime = Get(processor, "CommandRuntime");
        }
    }

    private static object? Get(object? owner, string property) =>
        owner?.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(owner);
}
