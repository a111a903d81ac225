namespace ImageFilters.Cmdlets;

/// <summary>The sources that -Path and -LiteralPath name.</summary>
/// <param name="list">Finds files.</param>
/// <param name="resolve">Gives the full path for a literal one.</param>
/// <param name="expand">Gives the full paths that match a pattern.</param>
/// <param name="messages">Is told of paths that lead to no picture.</param>
internal sealed class PathSources(SourceList list, Func<string, string> resolve, Func<string, List<string>> expand, IMessages messages)
{
    private const string LongPathPrefix = @"\\?\";

    public FileOrigin[] OfLiteral(string path) => messages.Attempt(path, () => resolve(path)) is { } full ? list.Named(full) : [];

    /// <summary>The sources in groups, each of which was found together.</summary>
    public FileOrigin[][] OfPattern(string pattern)
    {
        // The question mark of Windows' \\?\C:\photos is no wildcard.
        int start = pattern.StartsWith(LongPathPrefix, StringComparison.Ordinal) ? LongPathPrefix.Length : 0;
        if (!WildcardPattern.ContainsWildcardCharacters(pattern[start..]))
        {
            return [OfLiteral(WildcardPattern.Unescape(pattern))];
        }

        bool includePdf = list.Options.IncludePdf || FolderScanner.NamesPdf(pattern);
        List<Matches> groups = list.Options.Recurse ? MatchInTrees(pattern, includePdf) : Match(pattern, includePdf);
        if (groups.Exists(group => group.Files.Count > 0))
        {
            return [.. groups.Select(group => list.Found(group.Files, group.Root))];
        }

        // Brackets that match nothing were most likely meant as they stand.
        if (!pattern.AsSpan().ContainsAny('*', '?'))
        {
            return [OfLiteral(pattern)];
        }

        messages.Warn(pattern, "No picture matches it.");
        return [];
    }

    /// <summary>The pictures that match; or, where only folders do, the pictures in those.</summary>
    private List<Matches> Match(string pattern, bool includePdf)
    {
        List<string> paths = expand(pattern);
        List<string> files = paths.FindAll(path => File.Exists(path) && FolderScanner.IsPicture(new FileInfo(path), includePdf));
        return files.Count > 0 ? [new Matches(files, Root: null)] : [.. paths.Where(Directory.Exists).Select(InFolder)];

        Matches InFolder(string folder) => new(list.Scan(folder, recurse: false, includePdf), Path.GetDirectoryName(folder));
    }

    /// <summary>As in Get-ChildItem -Recurse, the last part of the pattern picks files at any depth, and folders at the top.</summary>
    private List<Matches> MatchInTrees(string pattern, bool includePdf)
    {
        int split = pattern.LastIndexOfAny(['/', '\\', ':']) + 1;
        var leaf = new WildcardPattern(split < pattern.Length ? pattern[split..] : "*", WildcardOptions.IgnoreCase);
        return [.. expand(split > 0 ? pattern[..split] : ".").Where(Directory.Exists).Select(InTree)];

        Matches InTree(string root) => new(list.Scan(root, recurse: true, includePdf).FindAll(file => Picks(root, file)), root);

        bool Picks(string root, string file) =>
            leaf.IsMatch(Path.GetFileName(file)) || leaf.IsMatch(Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0]);
    }

    private sealed record Matches(List<string> Files, string? Root);
}
