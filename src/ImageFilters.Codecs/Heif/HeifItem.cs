namespace ImageFilters.Codecs;

/// <summary>A box that describes an item. A reader that does not know an essential one may not show the item.</summary>
internal sealed record HeifProperty(IsoBox Box, bool IsEssential = false)
{
    public string Type => Box.Type;
}

/// <summary>A picture, a tile or a block of metadata in a HEIF file.</summary>
internal sealed class HeifItem(string type, string contentType = "", string contentEncoding = "")
{
    public const string XmpType = "application/rdf+xml";

    public const string AlphaKind = "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha";

    private const int MostDerivations = 4;

    public string Type => type;

    /// <summary>The media type of a "mime" item.</summary>
    public string ContentType => contentType;

    /// <summary>How a "mime" item is compressed; empty if it is not.</summary>
    public string ContentEncoding => contentEncoding;

    /// <summary>In the order in which they apply.</summary>
    public List<HeifProperty> Properties { get; } = [];

    /// <summary>The items that it describes, or is made from.</summary>
    public List<(string Kind, HeifItem To)> References { get; } = [];

    public List<IsoBox> Extents { get; } = [];

    public long Length => Extents.Sum(extent => extent.Length);

    /// <summary>False if its data lies beyond the file, or is more than the file.</summary>
    public bool IsWhole => Extents.TrueForAll(extent => extent.IsWhole) && (Extents.Count == 0 || Length <= Extents[0].File.Length);

    public bool IsPicture => this["ispe"] is not null;

    /// <summary>What an auxiliary picture holds; empty for any other item.</summary>
    public string AuxiliaryKind => this["auxC"] is { Length: > 4 } box ? new BoxFields(box.Content[4..]).Text() : "";

    public bool IsAlpha => AuxiliaryKind is AlphaKind or "urn:mpeg:hevc:2015:auxid:1";

    public IsoBox? this[string property] => Properties.Find(found => found.Type == property)?.Box;

    public IEnumerable<HeifItem> Targets(string kind) =>
        References.Where(reference => reference.Kind == kind).Select(reference => reference.To);

    /// <summary>Itself, then its first tile or source, and so on. A property that one lacks, the next may have.</summary>
    public List<HeifItem> Chain()
    {
        List<HeifItem> chain = [this];
        while (chain.Count <= MostDerivations && chain[^1].Targets("dimg").FirstOrDefault() is { } first)
        {
            chain.Add(first);
        }

        return chain;
    }

    /// <summary>Itself, and then all that it is made from.</summary>
    public List<HeifItem> Parts()
    {
        List<HeifItem> parts = [this];
        HashSet<HeifItem> seen = [this];
        for (int next = 0; next < parts.Count; next++)
        {
            parts.AddRange(parts[next].Targets("dimg").Where(seen.Add));
        }

        return parts;
    }

    /// <summary>Null unless it has data, and all of that is there.</summary>
    public byte[]? Read() => IsWhole && Extents.Count > 0 ? Start(Length) : null;

    /// <summary>As many of its first bytes as there are.</summary>
    public byte[] Start(long most)
    {
        using var data = new MemoryStream();
        foreach (IsoBox extent in Extents.TakeWhile(extent => extent.IsWhole))
        {
            data.Write(extent.File.Slice(extent.At, Math.Min(extent.Length, most - data.Length)).Span);
        }

        return data.ToArray();
    }
}
