using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Names sources and results as a <see cref="LedgerFile"/> does, with no absolute path. A source's folder is a hash of the way to it
/// from the ledger, so a record leads back to its source only in a run that reads that folder.
/// </summary>
internal sealed class SourceTrees(string ledgerFolder, PathResolver paths, string? relativeTo)
{
    private readonly ConcurrentDictionary<string, string> keysByFolder = [], foldersByKey = [];

    public string Add(string folder) => keysByFolder.GetOrAdd(folder, _ =>
    {
        string way = Slashed(Path.GetRelativePath(paths.Folder(ledgerFolder).Path, paths.Folder(folder).Path));
        string key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(way)), 0, 6);
        foldersByKey[key] = folder;
        return key;
    });

    public SourceState Describe(FileOrigin origin, FileStamp stamp, int frame)
    {
        string? inGivenTree = origin.Root is null && relativeTo is not null ? paths.Below(relativeTo, origin.File) : null;
        string tree = origin.Root ?? (inGivenTree is null ? Path.GetDirectoryName(origin.File) : relativeTo) ?? ledgerFolder;
        string path = origin.PathInTree ?? inGivenTree ?? Path.GetFileName(origin.File);
        return new SourceState(Add(tree), Slashed(path), stamp, origin.ContentHash, frame);
    }

    /// <summary>A source that has been read.</summary>
    public SourceState Describe(FileOrigin origin) => Describe(origin, origin.Stamp, origin.IsPicked ? origin.Page : 0);

    /// <summary>Where a source was; null if its folder is not one of this run's.</summary>
    public string? PathOf(SourceState source) => foldersByKey.TryGetValue(source.Tree, out string? folder)
        ? Path.Join(folder, source.Path.Replace('/', Path.DirectorySeparatorChar))
        : null;

    /// <summary>A result's name in the ledger; null if it is not below the ledger's folder.</summary>
    public string? Relative(string result) => paths.Below(ledgerFolder, result) is { } rest ? Slashed(rest) : null;

    private static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/');
}
