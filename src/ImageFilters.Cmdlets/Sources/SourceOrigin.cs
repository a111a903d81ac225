namespace ImageFilters.Cmdlets;

/// <summary>Something that the commands can read a picture from, and read it again.</summary>
internal abstract record SourceOrigin(string? Path) : ImageOrigin(Path)
{
    /// <summary>What messages call it.</summary>
    public abstract string Label { get; }

    /// <summary>The bytes that it had when it was read.</summary>
    public long Length { get; init; }

    /// <summary>Shared by the pages of one reading, which may fail after the first have gone down the pipeline.</summary>
    public ReadingState Reading { get; init; } = new();

    /// <summary>Its bytes, and the origin for what is read from them now.</summary>
    public abstract (Stream Content, SourceOrigin Origin) Open();
}
