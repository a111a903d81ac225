using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

/// <summary>A command whose pictures come from the pipeline, from -Path or from -LiteralPath.</summary>
public abstract class ImagePathCommand : ImageInputCommand
{
    private protected const string PathSet = nameof(Path);

    /// <summary>Files or folders. Wildcards are expanded.</summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    [NoBytes]
    public string[] Path { get; set; } = [];

    /// <summary>Files or folders, taken exactly as typed.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("LP")]
    [NoBytes]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>Images, files, folders, paths (without wildcards), byte arrays, streams, or what this module's Get and Measure commands
    /// emit. Put a comma before an array that you pipe: ,$bytes | Repair-Image. A stream is read from its position, or from its start if it
    /// stands at its end, and is left open.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    protected override void ProcessRecord()
    {
        ProcessObjects(InputObject);

        // All are found before any is read, so that none can be replaced by the result of an earlier one.
        Stoppable(() =>
        {
            var paths = new PathSources(Sources, ResolveLiteral, Expand, this);
            List<FileOrigin[]> found = [.. LiteralPath.Select(paths.OfLiteral), .. Path.SelectMany(paths.OfPattern)];
            found.ForEach(Read);
        });
    }

    private List<string> Expand(string pattern)
    {
        try
        {
            IEnumerable<string> matches = GetResolvedProviderPathFromPSPath(pattern, out ProviderInfo provider);
            IEnumerable<string> files = provider.Name == "FileSystem" ? matches : [];
            return [.. files.Select(IOPath.TrimEndingDirectorySeparator).Order(FolderScanner.NameOrder)];
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException or ProviderInvocationException)
        {
            return [];
        }
    }
}
