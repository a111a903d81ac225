namespace ImageFilters.Codecs;

/// <summary>The items of a HEIF file's meta box (ISO/IEC 23008-12, and 14496-12, 8.11).</summary>
internal sealed class HeifItems
{
    private const int MostExtents = 1 << 18;

    private readonly Dictionary<long, HeifItem> items = [];

    public HeifItems(IsoBox meta)
    {
        List<IsoBox> boxes = meta.Children(skip: 4);
        IsoBox? Optional(string type) => boxes.Find(box => box.Type == type);
        IsoBox Required(string type) => Optional(type) ?? throw new InvalidDataException($"it has no {type} box");

        ReadEntries(Required("iinf"));
        ReadProperties(Required("iprp").Children());
        ReadExtents(Required("iloc").Fields(), meta.File, new FileBytes(Optional("idat")?.Content ?? default));
        if (Optional("iref") is { } references)
        {
            ReadReferences(references);
        }

        BoxFields primary = Required("pitm").Fields();
        long primaryId = primary.Number(primary.Header().Version == 0 ? 2 : 4);
        Primary = items.GetValueOrDefault(primaryId) ?? throw new InvalidDataException("its main picture is missing");
    }

    public HeifItem Primary { get; }

    public IEnumerable<HeifItem> All => items.Values;

    /// <summary>Those of a file with these top-level boxes.</summary>
    public static HeifItems Of(List<IsoBox> boxes) => boxes.Find(box => box.Type == "meta") switch
    {
        { } meta => new HeifItems(meta),
        null when boxes.Exists(box => box.Type == "moov") => throw new NotSupportedException("a sequence that has no still picture"),
        null => throw new EndOfStreamException("it ends before its list of pictures"),
    };

    private void ReadEntries(IsoBox list)
    {
        foreach (BoxFields entry in list.Children(skip: list.Fields().Header().Version == 0 ? 6 : 8).Select(box => box.Fields()))
        {
            long id = entry.Number(entry.Header().Version < 3 ? 2 : 4);
            (_, string type, _) = (entry.Number(2), entry.Code(), entry.Text());
            items[id] = new HeifItem(type, entry.Text(), entry.Text());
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
                    (long link, int topBit) = (flags & 1) == 0 ? (links.Number(1), 0x80) : (links.Number(2), 0x8000);
                    if (properties.ElementAtOrDefault((int)(link % topBit) - 1) is { } property)
                    {
                        item?.Properties.Add(new HeifProperty(property, IsEssential: link >= topBit));
                    }
                }
            }
        }
    }

    private void ReadExtents(BoxFields iloc, FileBytes file, FileBytes inMeta)
    {
        int version = iloc.Header().Version, sizes = (int)iloc.Number(2), idBytes = version < 2 ? 2 : 4;
        (int offsetBytes, int lengthBytes, int baseBytes) = (sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15);
        int indexBytes = version == 0 ? 0 : sizes & 15;
        for (long count = iloc.Number(idBytes), total = 0; count > 0; count--)
        {
            HeifItem? item = items.GetValueOrDefault(iloc.Number(idBytes));
            FileBytes source = version > 0 && (iloc.Number(2) & 15) == 1 ? inMeta : file;
            (_, long start, long extents) = (iloc.Number(2), iloc.Number(baseBytes), iloc.Number(2));
            if ((total += extents) > MostExtents)
            {
                throw new InvalidDataException("its items are in too many pieces");
            }

            for (; extents > 0; extents--)
            {
                (_, long at, long length) = (iloc.Number(indexBytes), start + iloc.Number(offsetBytes), iloc.Number(lengthBytes));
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
