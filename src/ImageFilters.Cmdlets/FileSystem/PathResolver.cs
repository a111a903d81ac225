using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>Tells which full paths lead to one file, by asking the volume. It remembers the answers, so it lasts for one run.</summary>
/// <param name="mayWrite">Whether it may make an empty file for a moment, to learn if two names that do not exist yet would be one.</param>
internal sealed class PathResolver(bool mayWrite = false)
{
    private readonly Lock gate = new();
    private readonly NameJudge judge = new(mayWrite);
    private readonly Dictionary<string, CanonicalPath> files = [], folders = [];
    private readonly Dictionary<FileId, List<CanonicalPath>> foldersById = [];
    private readonly Dictionary<(CanonicalPath Folder, string Outline), List<CanonicalPath>> entries = [];

    /// <summary>The file that a path leads to.</summary>
    public CanonicalPath File(string path)
    {
        lock (gate)
        {
            return files.TryGetValue(path, out CanonicalPath? known) ? known : files[path] = FindFile(path);
        }
    }

    public CanonicalPath Folder(string path)
    {
        lock (gate)
        {
            return folders.TryGetValue(path, out CanonicalPath? known) ? known : folders[path] = FindFolder(path);
        }
    }

    public CanonicalPath FolderOf(string path) => Folder(Path.GetDirectoryName(path) ?? path);

    /// <summary>A name in its folder. A link is an entry of its own.</summary>
    public CanonicalPath Entry(string path)
    {
        lock (gate)
        {
            (CanonicalPath folder, string name) = (FolderOf(path), WindowsPaths.LongNameOfAlias(path) ?? Path.GetFileName(path));
            (CanonicalPath, string) key = (folder, Outline(name));
            List<CanonicalPath> alike = entries.TryGetValue(key, out List<CanonicalPath>? known) ? known : entries[key] = [];
            CanonicalPath? entry = alike.Find(other => Path.GetFileName(other.Path) == name)
                ?? alike.Find(other => judge.TakesForOne(folder, Path.GetFileName(other.Path), name));
            if (entry is null)
            {
                alike.Add(entry = new CanonicalPath(Path.Combine(folder.Path, name)));
            }

            return entry;
        }
    }

    /// <summary>The folders that a path passes through, outermost first.</summary>
    public IEnumerable<CanonicalPath> FoldersAbove(string path) => Ancestors(path).Select(Folder);

    /// <summary>The rest of a path below a folder; null where it is not inside, neither as it is spelt nor where its links lead.</summary>
    public string? Below(string folder, string path)
    {
        CanonicalPath wanted = Folder(folder);
        return RestOf(path) ?? RestOf(Path.Combine(FolderOf(path).Path, Path.GetFileName(path)));

        string? RestOf(string full) => Ancestors(full).FirstOrDefault(above => Folder(above) == wanted) is { } found
            ? full[found.Length..].TrimStart(Path.DirectorySeparatorChar)
            : null;
    }

    /// <summary>What is left of a name without all that some volume ignores. Only names with one outline can be one file.</summary>
    internal static string Outline(string name)
    {
        // A name may hold half a character, which cannot be normalised.
        string plain = Ascii.IsValid(name)
            ? name
            : string.Concat(name.EnumerateRunes()).Replace('\uFFFE', '?').Normalize(NormalizationForm.FormKD);
        return plain.ToLowerInvariant().ToUpperInvariant().Replace("ß", "SS", StringComparison.Ordinal).TrimEnd('.', ' ');
    }

    private static Stack<string> Ancestors(string path)
    {
        Stack<string> ancestors = [];
        for (string? above = Path.GetDirectoryName(path); above is not null; above = Path.GetDirectoryName(above))
        {
            ancestors.Push(above);
        }

        return ancestors;
    }

    private CanonicalPath FindFile(string path) => Entry(Links.IsOne(path) ? Links.Follow(path) : path);

    /// <summary>
    /// A folder can also be reached with no link at all: as a mapped drive, or through a second mount. Its id shows that.
    /// </summary>
    private CanonicalPath FindFolder(string path)
    {
        string real = Links.IsOne(path) ? Links.Follow(path) : Path.TrimEndingDirectorySeparator(path);
        string? parent = Path.GetDirectoryName(real);
        CanonicalPath folder = parent is null ? Root(real) : Entry(real);

        // Some cloud drives give everything one id.
        if (FileId.Of(real) is not { } id || (parent is not null && FileId.Of(parent) == id))
        {
            return folder;
        }

        // The id of a folder that was deleted may have been given out again.
        List<CanonicalPath> sharingId = foldersById.TryGetValue(id, out List<CanonicalPath>? known) ? known : foldersById[id] = [];
        CanonicalPath? same = sharingId.Find(other => FileId.Of(other.Path) == id && IsOnOneComputer(other.Path, real));
        if (same is null)
        {
            sharingId.Add(folder);
        }

        return same ?? folder;
    }

    /// <summary>An id is unique on one computer only, and servers that were cloned from one disk have the same ones.</summary>
    private bool IsOnOneComputer(string first, string second) =>
        string.Equals(Path.GetPathRoot(first), Path.GetPathRoot(second), StringComparison.OrdinalIgnoreCase)
        || judge.AreOneFolder(first, second);

    /// <summary>Drive letters and the names of servers and shares never tell case apart.</summary>
    private CanonicalPath Root(string path)
    {
        string key = path.ToUpperInvariant();
        return folders.TryGetValue(key, out CanonicalPath? known) ? known : folders[key] = new CanonicalPath(path);
    }
}
