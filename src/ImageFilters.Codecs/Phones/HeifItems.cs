namespace ImageFilters.Codecs;

/// <summary>A picture, a tile or a block of metadata in a HEIF file.</summary>
internal sealed class HeifItem(string type, string contentType)
{
    public string Type => type;

    /// <summary>The media type of a "mime" item.</summary>
    public string ContentType => contentType;

    /// <summary>In the order in which they apply.</summary>
    public List<IsoBox> Properties { get; } = [];

    /// <summary>The items that it describes, or is made from.</summary>
    public List<(string Kind, HeifItem To)> References { get; } = [];

    public List<IsoBox> Extents { get; } = [];

    public bool IsPicture => this["ispe"] is not null;

    public IsoBox? this[string property] => Properties.Find(box => box.Type == property);

    public IEnumerable<HeifItem> Targets(string kind) => References.Where(reference => reference.Kind == kind).Select(reference => reference.To);

    /// <summary>Null if its data lies beyond the file, or is more than the file.</summary>
    public byte[]? Read() => Extents is [var first, ..] && Extents.TrueForAll(extent => extent.IsWhole) && Extents.Sum(extent => extent.Length) <= first.File.Length
        ? [.. Extents.SelectMany(extent => extent.Content.ToArray())]
        : null;
}

/// <summary>The items of a HEIF file's meta box (ISO/IEC 23008-12, and 14496-12, 8.11).</summary>
internal sealed class HeifItems
{
    private const int MostExtents = 1 << 16;

    private readonly Dictionary<long, HeifItem> items = [];

    public HeifItems(IsoBox meta)
    {
        List<IsoBox> boxes = meta.Children(skip: 4);
        IsoBox? Optional(string type) => boxes.Find(box => box.Type == type);
        IsoBox Required(string type) => Optional(type) ?? throw new InvalidDataException($"it has no {type} box");

        ReadEntries(Required("iinf"));
        ReadProperties(Required("iprp").Children());
        ReadPlaces(Required("iloc").Fields(), meta.File, new FileBytes(Optional("idat")?.Content ?? default));
        if (Optional("iref") is { } references)
        {
            ReadReferences(references);
        }

        BoxFields primary = Required("pitm").Fields();
        Primary = items.GetValueOrDefault(primary.Number(primary.Header().Version == 0 ? 2 : 4)) ?? throw new InvalidDataException("its main picture is missing");
    }

    public HeifItem Primary { get; }

    public IEnumerable<HeifItem> All => items.Values;

    private void ReadEntries(IsoBox list)
    {
        foreach (BoxFields entry in list.Children(skip: list.Fields().Header().Version == 0 ? 6 : 8).Select(box => box.Fields()))
        {
            long id = entry.Number(entry.Header().Version < 3 ? 2 : 4);
            (_, string type, _) = (entry.Number(2), entry.Code(), entry.Text());
            items[id] = new HeifItem(type, entry.Text());
        }
    }

    private void ReadProperties(List<IsoBox> boxes)
    {
        List<IsoBox> properties = boxes.Find(box => box.Type == "ipco")?.Children() ?? [];
        foreach (BoxFields links in boxes.Where(box => box.Type == "ipma").Select(box => box.Fields()))
        {
            (int version, int flags) = links.Header();
            for (long entries = links.Number(4); entries > 0; entries--)
            {
                HeifItem? item = items.GetValueOrDefault(links.Number(version == 0 ? 2 : 4));
                for (long count = links.Number(1); count > 0; count--)
                {
                    // The top bit says that the property is essential. They are counted from 1.
                    long index = (flags & 1) == 0 ? links.Number(1) & 0x7F : links.Number(2) & 0x7FFF;
                    item?.Properties.AddRange(index >= 1 && index <= properties.Count ? [properties[(int)index - 1]] : []);
                }
            }
        }
    }

    private void ReadPlaces(BoxFields places, FileBytes file, FileBytes inMeta)
    {
        int version = places.Header().Version, sizes = (int)places.Number(2), idBytes = version < 2 ? 2 : 4;
        (int offsetBytes, int lengthBytes, int baseBytes, int indexBytes) = (sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15, version == 0 ? 0 : sizes & 15);
        for (long count = places.Number(idBytes), total = 0; count > 0; count--)
        {
            HeifItem? item = items.GetValueOrDefault(places.Number(idBytes));
            FileBytes source = version > 0 && (places.Number(2) & 15) == 1 ? inMeta : file;
            (_, long start, long extents) = (places.Number(2), places.Number(baseBytes), places.Number(2));
            if ((total += extents) > MostExtents)
            {
                throw new InvalidDataException("its items are in too many pieces");
            }

            for (; extents > 0; extents--)
            {
                (_, long at, long length) = (places.Number(indexBytes), start + places.Number(offsetBytes), places.Number(lengthBytes));
                item?.Extents.Add(new IsoBox(item.Type, source, at, length == 0 ? source.Length - at : length));
            }
        }
    }

    private void ReadReferences(IsoBox list)
    {
        int idBytes = list.Fields().Header().Version == 0 ? 2 : 4;
        foreach (IsoBox box in list.Children(skip: 4))
        {
            BoxFields fields = box.Fields();
            HeifItem? from = items.GetValueOrDefault(fields.Number(idBytes));
            for (long count = fields.Number(2); count > 0; count--)
            {
                from?.References.AddRange(items.TryGetValue(fields.Number(idBytes), out HeifItem? to) ? [(box.Type, to)] : []);
            }
        }
    }
}
