using System.Text;
using static ImageFilters.Codecs.IsoBox;

namespace ImageFilters.Codecs;

/// <summary>
/// Makes a HEIF file of some items. The first is the main picture, and references to items that are left out go with them.
/// </summary>
internal sealed class HeifWriter
{
    /// <summary>Items may share their data, so a small file can describe any amount.</summary>
    private const long MostSharedBytes = 1 << 28;

    private readonly IReadOnlyList<HeifItem> items;
    private readonly Dictionary<HeifItem, int> ids;

    private HeifWriter(IReadOnlyList<HeifItem> items)
    {
        this.items = items.Count <= ushort.MaxValue ? items : throw new NotSupportedException($"a picture of {items.Count} tiles");
        ids = items.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
    }

    /// <param name="brands">The content of the file type box.</param>
    /// <param name="items">Their data must be whole.</param>
    /// <param name="propertiesOf">Gives each item's properties in the new file.</param>
    public static byte[] Write(
        ReadOnlySpan<byte> brands, IReadOnlyList<HeifItem> items, Func<HeifItem, IEnumerable<HeifProperty>> propertiesOf)
    {
        IsoBox[] extents = [.. items.SelectMany(item => item.Extents)];
        long dataBytes = extents.Sum(extent => extent.Length);
        if (dataBytes > MostSharedBytes + extents.Select(extent => extent.File).Distinct().Sum(source => source.Length))
        {
            throw new InvalidDataException("its tiles overlap");
        }

        var writer = new HeifWriter(items);
        byte[] fileType = Build("ftyp", brands), lists = [.. writer.Entries(), .. writer.References(), .. writer.Properties(propertiesOf)];
        int dataAt = fileType.Length + Meta(0).Length + 8;
        byte[] bytes = new byte[dataAt + dataBytes];
        using var file = new MemoryStream(bytes);
        file.Write([.. fileType, .. Meta(dataAt), .. Field(dataBytes + 8, 4), .. "mdat"u8]);
        Array.ForEach(extents, extent => file.Write(extent.Content.Span));
        return bytes;

        byte[] Meta(int at) =>
            Full("meta",
                [.. Full("hdlr", [0, 0, 0, 0, .. "pict"u8, .. new byte[13]]), .. Full("pitm", [0, 1]), .. writer.ExtentsBox(at), .. lists]);
    }

    private static byte[] Full(string type, ReadOnlySpan<byte> content, byte version = 0, byte flags = 0) =>
        Build(type, [version, 0, 0, flags, .. content]);

    private static byte[] Text(string text) => Encoding.Latin1.GetBytes(text + "\0");

    private byte[] Id(HeifItem item) => Field(ids[item], 2);

    /// <summary>Offsets and lengths of four bytes, and one extent an item.</summary>
    private byte[] ExtentsBox(long at)
    {
        List<byte> fields = [0x44, 0, .. Field(items.Count(item => item.Length > 0), 2)];
        foreach (HeifItem item in items.Where(item => item.Length > 0))
        {
            fields.AddRange([.. Id(item), 0, 0, 0, 1, .. Field(at, 4), .. Field(item.Length, 4)]);
            at += item.Length;
        }

        return Full("iloc", [.. fields]);
    }

    private byte[] Entries()
    {
        HashSet<HeifItem> tiles = [.. items.SelectMany(item => item.Targets("dimg"))];
        return Full("iinf", [.. Field(items.Count, 2), .. items.SelectMany(Entry)]);

        // The type is followed by an empty name. The flag hides the item.
        byte[] Entry(HeifItem item)
        {
            byte[] contentType = item.Type == "mime" ? Text(item.ContentType) : [];
            byte isHidden = (byte)(tiles.Contains(item) ? 1 : 0);
            return Full("infe", [.. Id(item), 0, 0, .. Text(item.Type), .. contentType], version: 2, flags: isHidden);
        }
    }

    private byte[] References()
    {
        List<byte> boxes = [];
        foreach (HeifItem item in items)
        {
            IEnumerable<(string Kind, HeifItem To)> kept = item.References.Where(link => ids.ContainsKey(link.To));
            foreach (IGrouping<string, HeifItem> kind in kept.GroupBy(link => link.Kind, link => link.To))
            {
                boxes.AddRange(Build(kind.Key, [.. Id(item), .. Field(kind.Count(), 2), .. kind.SelectMany(Id)]));
            }
        }

        return boxes.Count > 0 ? Full("iref", [.. boxes]) : [];
    }

    private byte[] Properties(Func<HeifItem, IEnumerable<HeifProperty>> propertiesOf)
    {
        (HeifItem Item, HeifProperty[] Properties)[] owners =
            [.. items.Select(item => (item, propertiesOf(item).ToArray())).Where(owner => owner.Item2.Length > 0)];
        IsoBox[] boxes = [.. owners.SelectMany(owner => owner.Properties).Select(property => property.Box).Distinct()];
        Dictionary<IsoBox, int> numbers = boxes.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);

        // The top bit of a link says that the property is essential.
        (int linkBytes, int topBit) = boxes.Length < 0x80 ? (1, 0x80) : (2, 0x8000);
        List<byte> links = [.. Field(owners.Length, 4)];
        foreach ((HeifItem item, HeifProperty[] properties) in owners)
        {
            links.AddRange([.. Id(item), checked((byte)properties.Length)]);
            links.AddRange(
                properties.SelectMany(property => Field(numbers[property.Box] + (property.IsEssential ? topBit : 0), linkBytes)));
        }

        byte[] list = Build("ipco", [.. boxes.SelectMany(box => Build(box.Type, box.Content.Span))]);
        return Build("iprp", [.. list, .. Full("ipma", [.. links], flags: (byte)(linkBytes - 1))]);
    }
}
