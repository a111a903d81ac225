using System.Text;
using ImageFilters.Codecs;

namespace ImageFilters.Tests;

/// <summary>HEIC as phones write it and heif-enc cannot: a grid of tiles, with further pictures beside it.</summary>
internal static class HeifFiles
{
    public static byte[] Turn(int quartersAnticlockwise) => Box("irot", [(byte)quartersAnticlockwise]);

    public static byte[] Mirror(int axis) => Box("imir", [(byte)axis]);

    /// <summary>
    /// Four copies of a file's one picture, of which a little is cut off at the right and the bottom. Beside them lie an auxiliary
    /// picture of the given kind, if any, and XMP.
    /// </summary>
    public static byte[] Grid(byte[] heic, int tileWidth, int tileHeight, byte[] transforms, string auxiliary = null, byte[] xmp = null)
    {
        var source = new HeifItems(IsoBox.ReadAll(new FileBytes(heic)).Find(box => box.Type == "meta"));
        HeifItem tile = source.All.First(item => item.Type == "hvc1");
        (int width, int height) = (2 * tileWidth - 10, 2 * tileHeight - 6);
        List<byte[]> properties = [Box("hvcC", tile["hvcC"].Content.ToArray()), Size(tileWidth, tileHeight), Size(width, height), Full("auxC", Text(auxiliary ?? ""))];
        int transformCount = IsoBox.ReadAll(new FileBytes(transforms)).Count;
        List<(string Type, byte[] Data, int[] Properties)> items =
        [
            ("grid", [0, 0, 1, 1, .. Short(width), .. Short(height)], [3, .. Enumerable.Range(0x85, transformCount)]),
            .. Enumerable.Repeat(("hvc1", tile.Read(), (int[])[0x81, 2]), 4),
            ("mime", xmp ?? RichFiles.Packet(""), []),
        ];
        items.AddRange(auxiliary is null ? [] : [("hvc1", tile.Read(), [0x81, 2, 0x84])]);
        byte[] references =
        [
            .. Box("dimg", [0, 1, 0, 4, 0, 2, 0, 3, 0, 4, 0, 5]), .. Box("cdsc", [0, 6, 0, 1, 0, 1]), .. auxiliary is null ? [] : Box("auxl", [0, 7, 0, 1, 0, 1]),
        ];
        byte[] type = Box("ftyp", [.. "heic\0\0\0\0mif1heic"u8]);
        return [.. type, .. Meta(type.Length + Meta(0).Length + 8), .. Box("mdat", [.. items.SelectMany(item => item.Data)])];

        byte[] Each(Func<int, byte[]> fields) => [.. Enumerable.Range(0, items.Count).SelectMany(fields)];

        byte[] Meta(int dataAt) => Full("meta",
        [
            .. Full("hdlr", [.. Int(0), .. "pict"u8, .. new byte[13]]),
            .. Full("pitm", Short(1)),
            .. Full("iinf", [.. Short(items.Count), .. Each(Entry)]),
            .. Full("iref", references),
            .. Box("iprp", [.. Box("ipco", [.. properties.SelectMany(box => box), .. transforms]), .. Full("ipma", [.. Int(items.Count), .. Each(Links)])]),
            .. Full("iloc", [0x44, 0, .. Short(items.Count), .. Each(index => Place(index, dataAt + items[..index].Sum(item => item.Data.Length)))]),
        ]);

        // All but the first are hidden.
        byte[] Entry(int index) => Box("infe",
            [2, 0, 0, (byte)Math.Min(index, 1), .. Short(index + 1), 0, 0, .. Text(items[index].Type), .. items[index].Type == "mime" ? Text("application/rdf+xml") : []]);

        byte[] Links(int index) => [.. Short(index + 1), (byte)items[index].Properties.Length, .. items[index].Properties.Select(number => (byte)number)];

        byte[] Place(int index, int at) => [.. Short(index + 1), 0, 0, 0, 1, .. Int(at), .. Int(items[index].Data.Length)];
    }

    /// <summary>A file's one picture, with items of XMP that are said to be compressed in this way.</summary>
    public static byte[] WithXmp(byte[] heic, string encoding, params byte[][] blocks)
    {
        List<IsoBox> boxes = IsoBox.ReadAll(new FileBytes(heic));
        List<HeifItem> items = HeifItems.Of(boxes).Primary.Parts();
        foreach (byte[] block in blocks)
        {
            // The name of the compression follows the media type, after a zero.
            items.Add(new HeifItem("mime", $"{HeifItem.XmpType}\0{encoding}"));
            items[^1].Extents.Add(IsoBox.Of("mime", block));
            items[^1].References.Add(("cdsc", items[0]));
        }

        return HeifWriter.Write(boxes[0].Content.Span, items, item => item.Properties);
    }

    public static byte[] Box(string type, byte[] content) => IsoBox.Build(type, content);

    private static byte[] Full(string type, byte[] content) => Box(type, [0, 0, 0, 0, .. content]);

    private static byte[] Size(int width, int height) => Full("ispe", [.. Int(width), .. Int(height)]);

    private static byte[] Text(string text) => Encoding.Latin1.GetBytes(text + "\0");

    private static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Int(int value) => [.. Short(value >> 16), .. Short(value)];
}
