namespace ImageFilters.Cmdlets;

/// <summary>
/// The run of an Export-Image in this thread's pipeline. PowerShell begins every command before the first emits anything,
/// so the commands that read files can find here the runs that they read for.
/// </summary>
internal sealed class ActiveRun : IDisposable
{
    [ThreadStatic]
    private static List<ActiveRun>? ofThisThread;

    private readonly List<ActiveRun> registry = ofThisThread ??= [];
    private bool isHandingOn;

    public ActiveRun(Run run)
    {
        Run = run;
        registry.Add(this);
    }

    public static Run[] Downstream => [.. (ofThisThread ?? []).Where(active => !active.isHandingOn).Select(active => active.Run)];

    public Run Run { get; }

    /// <summary>Whatever runs while an export emits a file stands after it in the pipeline, and is meant to read its results.</summary>
    public void HandOn(Action emit)
    {
        isHandingOn = true;
        try
        {
            emit();
        }
        finally
        {
            isHandingOn = false;
        }
    }

    public void Dispose() => registry.Remove(this);
}
