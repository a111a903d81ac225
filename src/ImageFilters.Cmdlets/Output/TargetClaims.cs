namespace ImageFilters.Cmdlets;

/// <summary>The targets of one run and their sources, so that no result replaces another result or another source.</summary>
internal sealed class TargetClaims(Action finishWrites)
{
    /// <summary>Names that some volume takes for one share a key: those that differ by case, or, as on macOS, by how an accent is composed.</summary>
    private readonly Dictionary<string, List<(string Target, string Source)>> claims = new(StringComparer.InvariantCultureIgnoreCase);
    private readonly HashSet<string> sources = new(FilePaths.Comparer);

    public string? SourceOf(string target) => claims.GetValueOrDefault(target)?.Find(claim => claim.Target == target).Source;

    /// <param name="target">The target, with its links followed.</param>
    /// <param name="image">The picture that is to be written there.</param>
    public void Claim(string target, RasterImage image)
    {
        string source = image.SourcePath ?? image.Name;
        if (!claims.TryGetValue(target, out List<(string Target, string Source)>? alike))
        {
            claims[target] = alike = [];
        }

        if (alike.Find(claim => claim.Target == target || AreOneFile(claim.Target, target)).Source is { } first)
        {
            throw new CommandException(CommandFault.TargetCollision, $"Its target '{target}' is also the target of '{first}'. Keep them apart with -Destination, -RelativeTo, -Format or a -Path script block.");
        }

        alike.Add((target, source));
        if (image.Origin is { } origin)
        {
            sources.Add(FilePaths.Real(origin.Path));
        }
    }

    /// <summary>Converting a.jpg beside an original a.png must not cost that original, whichever comes first.</summary>
    public void ProtectSources(string target, RasterImage image)
    {
        if (image.Origin is { } origin && !FilePaths.AreSame(origin.Path, target))
        {
            string sibling = Path.ChangeExtension(origin.Path, Path.GetExtension(target));
            if (sources.Contains(target) || (origin.Batch?.Contains(sibling) == true && FilePaths.AreSame(sibling, target)))
            {
                claims[target].RemoveAll(claim => claim.Target == target);
                throw new CommandException(CommandFault.TargetCollision, $"Its target '{target}' is another source of this run, and is left as it is.");
            }
        }
    }

    /// <summary>Whether two such names are one file depends on the volume, so the volume is asked.</summary>
    private bool AreOneFile(string earlier, string later)
    {
        finishWrites();
        if (!File.Exists(earlier) || !File.Exists(later))
        {
            return false;
        }

        // Both exist, so they are two files only if the folder where the names part lists both spellings.
        while (Path.GetDirectoryName(earlier) is { } first && Path.GetDirectoryName(later) is { } second && first != second)
        {
            (earlier, later) = (first, second);
        }

        return Directory.EnumerateFileSystemEntries(Path.GetDirectoryName(earlier) ?? earlier).Count(entry => entry == earlier || entry == later) < 2;
    }
}
