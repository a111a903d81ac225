namespace ImageFilters.Cmdlets;

/// <summary>
/// An Export-Image that is running in this thread's pipeline. PowerShell begins every command before the first emits anything,
/// so the commands that read files can learn here where the results go.
/// </summary>
internal sealed class ActiveExport : IDisposable
{
    [ThreadStatic]
    private static List<ActiveExport>? running;

    private readonly TargetNamer namer;
    private readonly TargetClaims claims;
    private readonly List<ActiveExport> registry = running ??= [];

    public ActiveExport(TargetNamer namer, TargetClaims claims)
    {
        (this.namer, this.claims) = (namer, claims);
        registry.Add(this);
    }

    public static IEnumerable<string> Destinations => Downstream.Select(export => export.namer.Destination);

    /// <summary>Whatever runs while an export emits a file stands after it in the pipeline, and is meant to read its results.</summary>
    public bool IsHandingOn { get; set; }

    private static IEnumerable<ActiveExport> Downstream => running?.Where(export => !export.IsHandingOn) ?? [];

    public static TargetNamer? NamerFor(string destination) => Downstream.LastOrDefault(export => FilePaths.AreSame(export.namer.Destination, destination))?.namer;

    /// <summary>True for a file that this run has made, or will, from a source outside its destination.</summary>
    public static bool IsResult(string path) =>
        Downstream.Any(export => export.claims.SourceOf(FilePaths.Real(path)) is { } source && FilePaths.Below(export.namer.Destination, source) is null);

    public void Dispose() => registry.Remove(this);
}
