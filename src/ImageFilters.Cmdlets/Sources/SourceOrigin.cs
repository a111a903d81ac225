namespace ImageFilters.Cmdlets;

/// <summary>Something that the commands can read a picture from, and read it again.</summary>
internal abstract record SourceOrigin(string? Path) : ImageOrigin(Path)
{
    /// <summary>What messages call it.</summary>
    public abstract string Label { get; }

    /// <summary>The bytes that it had when it was read.</summary>
    public long Length { get; init; }

    /// <summary>The ledger of the command that read it, for the commands that its pictures reach in other pipelines.</summary>
    public Ledger? Ledger { get; init; }

    /// <summary>Its bytes, and the origin for what is read from them now.</summary>
    public abstract (Stream Content, SourceOrigin Origin) Open();
}
