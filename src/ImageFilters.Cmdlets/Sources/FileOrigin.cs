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

    /// <summary>It came by itself down the pipeline, so the user has not named it.</summary>
    public bool IsPiped { get; init; }

    /// <summary>As they were before the file was read.</summary>
    public FileTimes? Times { get; init; }

    /// <inheritdoc cref="Times"/>
    public FileStamp Stamp { get; init; }

    /// <summary>The folder of results that its reader resumes.</summary>
    public EarlierResults? Resumed { get; init; }

    public string? PathInTree => Root is null ? null : System.IO.Path.GetRelativePath(Root, File);

    public bool GivesWay => FolderScanner.GivesWay(File);

    public override (Stream Content, SourceOrigin Origin) Open()
    {
        var file = new FileInfo(Links.Follow(File));
        FileOrigin origin = this with { Times = FileTimes.Of(file), Length = file.Length, Stamp = FileStamp.Of(file) };
        return (ImageLoader.Open(file), origin);
    }

    /// <summary>Another file that might have been found in the same way.</summary>
    public FileOrigin Sibling(string file) => new(file, FoundIn) { Root = Root, IsPiped = IsPiped, MaxMegapixels = MaxMegapixels };

    /// <summary>True if reading the other would give the same pictures, with the same origin.</summary>
    public bool IsReadingOf(FileOrigin other) =>
        (File, FoundIn, Root, IsPiped, MaxMegapixels) == (other.File, other.FoundIn, other.Root, other.IsPiped, other.MaxMegapixels)
        && (ContentHash, Times?.Creation, Times?.LastWrite) == (other.ContentHash, other.Times?.Creation, other.Times?.LastWrite);
}
