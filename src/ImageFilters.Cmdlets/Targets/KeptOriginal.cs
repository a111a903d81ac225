namespace ImageFilters.Cmdlets;

/// <summary>A copy of a file that is about to be replaced by one with less in it. The name is ExifTool's, and no folder scan takes it for a picture.</summary>
internal static class KeptOriginal
{
    public const string Ending = "_original";

    /// <summary>Gives the copy's path. An earlier copy is never replaced.</summary>
    public static string Make(string path)
    {
        var times = FileTimes.Of(new FileInfo(path));
        string name = path + Ending;
        for (int number = 2; Path.Exists(name); number++)
        {
            name = $"{path}.{number}{Ending}";
        }

        using var copy = new TemporaryFile(name, permissionsFrom: path);
        using (FileStream source = File.OpenRead(path))
        {
            source.CopyTo(copy.Content, 1 << 20);
        }

        copy.Flush();
        copy.Commit(replace: false, times);
        return name;
    }
}
