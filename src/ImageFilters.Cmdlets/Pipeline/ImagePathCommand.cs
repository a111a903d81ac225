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

    /// <summary>Images, files, folders, literal paths, byte arrays, streams, or this module's measurements and facts.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    protected override void ProcessRecord()
    {
        ProcessObjects(InputObject);

        // All are found before any is read, so that none can be replaced by the result of an earlier one.
        List<FileOrigin[]> found = [.. LiteralPath.Select(FindLiteral), .. Path.SelectMany(FindPattern)];
        found.ForEach(ProcessSources);
    }

    private FileOrigin[][] FindPattern(string pattern)
    {
        if (!WildcardPattern.ContainsWildcardCharacters(pattern))
        {
            return [FindLiteral(WildcardPattern.Unescape(pattern))];
        }

        List<(List<string> Files, string? Root)> groups = Recurses ? MatchInTrees(pattern) : Match(pattern);
        if (groups.Exists(group => group.Files.Count > 0))
        {
            return [.. groups.Select(group => Admit(group.Files, group.Root))];
        }

        // Brackets that match nothing were most likely meant as they stand.
        if (!pattern.AsSpan().ContainsAny('*', '?'))
        {
            return [FindLiteral(pattern)];
        }

        WriteWarning(Errors.About(pattern, "No picture matches it."));
        return [];
    }

    /// <summary>The pictures that match; or, where only folders do, the pictures in those.</summary>
    private List<(List<string>, string?)> Match(string pattern)
    {
        List<string> matches = Expand(pattern);
        List<string> files = matches.FindAll(path => File.Exists(path) && FolderScanner.IsPicture(new FileInfo(path)));
        return files.Count > 0 ? [(files, null)] : [.. matches.Where(Directory.Exists).Select(folder => (ScanFolder(folder, recurse: false), IOPath.GetDirectoryName(folder)))];
    }

    /// <summary>As in Get-ChildItem -Recurse, the last part of the pattern picks files at any depth, and folders at the top.</summary>
    private List<(List<string>, string?)> MatchInTrees(string pattern)
    {
        int split = pattern.LastIndexOfAny(['/', '\\', ':']) + 1;
        var leaf = new WildcardPattern(split < pattern.Length ? pattern[split..] : "*", WildcardOptions.IgnoreCase);
        return [.. Expand(split > 0 ? pattern[..split] : ".").Where(Directory.Exists).Select(root => (ScanFolder(root, recurse: true).FindAll(file => Picks(root, file)), root))];

        bool Picks(string root, string file) =>
            leaf.IsMatch(IOPath.GetFileName(file)) || leaf.IsMatch(IOPath.GetRelativePath(root, file).Split(IOPath.DirectorySeparatorChar)[0]);
    }

    private List<string> Expand(string pattern)
    {
        try
        {
            IEnumerable<string> matches = GetResolvedProviderPathFromPSPath(pattern, out ProviderInfo provider);
            return provider.Name == "FileSystem" ? [.. matches.Select(IOPath.TrimEndingDirectorySeparator).Order(FolderScanner.NameOrder)] : [];
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException or ProviderInvocationException)
        {
            return [];
        }
    }
}
