namespace ImageFilters.Cmdlets;

/// <summary>A picture's file, as a run found it.</summary>
/// <param name="File">Its full path, as it was spelt.</param>
/// <param name="FoundIn">Knows the files that were found with it, also when another pipeline exports the picture.</param>
internal sealed record FileOrigin(string File, Run FoundIn) : SourceOrigin(File)
{
    public override string Label => File;

    public override Func<Stream> Reopener => () => ImageLoader.Open(new FileInfo(Links.Follow(File)));

    /// <summary>The folder that was asked for, whose tree a destination mirrors.</summary>
    public string? Root { get; init; }

    /// <summary>As they were before the file was read.</summary>
    public FileTimes? Times { get; init; }

    public string? PathInTree => Root is null ? null : System.IO.Path.GetRelativePath(Root, File);

    public bool GivesWay => FolderScanner.GivesWay(File);

    public override (Stream Content, SourceOrigin Origin) Open()
    {
        var file = new FileInfo(Links.Follow(File));
        FileOrigin origin = this with { Times = FileTimes.Of(file), Reading = new() };
        return (ImageLoader.Open(file), origin);
    }

    /// <summary>Another file that might have been found in the same way.</summary>
    public FileOrigin Beside(string file) => new(file, FoundIn) { Root = Root, MaxMegapixels = MaxMegapixels };
}

internal sealed record FileTimes(DateTime Creation, DateTime LastWrite, DateTime LastAccess)
{
    public static FileTimes Of(FileInfo file) => new(file.CreationTimeUtc, file.LastWriteTimeUtc, file.LastAccessTimeUtc);

    public void GiveTo(string path)
    {
        // Where there is no creation time to set, .NET sets the write time instead, so that one comes last.
        File.SetCreationTimeUtc(path, Creation);
        File.SetLastAccessTimeUtc(path, LastAccess);
        File.SetLastWriteTimeUtc(path, LastWrite);
    }
}
