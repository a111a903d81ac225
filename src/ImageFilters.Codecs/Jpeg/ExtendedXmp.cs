using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>
/// XMP that outgrows a JPEG segment: its largest properties go into a second packet (XMP specification, part 3, 1.1.3.1).
/// </summary>
internal static class ExtendedXmp
{
    public const int PartHeaderBytes = DigestBytes + 8;

    private const string Note = "http://ns.adobe.com/xmp/note/";
    private const int DigestBytes = 32;

    private static readonly XName Pointer = XName.Get("HasExtendedXMP", Note);

    public static ReadOnlySpan<byte> Prefix => "http://ns.adobe.com/xmp/extension/\0"u8;

    /// <summary>One packet of the standard one and its extension; null if they do not fit together.</summary>
    public static byte[]? Merge(byte[]? standard, List<ReadOnlyMemory<byte>> parts)
    {
        if (XmpDocument.Parse(standard) is not { } main || main[Pointer]?.Text is not { } digest)
        {
            return null;
        }

        using var joined = new MemoryStream();
        foreach (ReadOnlyMemory<byte> part in parts.Where(IsOurs).OrderBy(OffsetOf).DistinctBy(OffsetOf))
        {
            if (OffsetOf(part) != joined.Length)
            {
                return null;
            }

            joined.Write(part.Span[PartHeaderBytes..]);
        }

        if (XmpDocument.Parse(joined.ToArray()) is not { } extension)
        {
            // An extension that is not XML is what Split makes of such a packet.
            return joined.Length > 0 && main.Properties.Count == 1 ? joined.ToArray() : null;
        }

        main.RemoveNamespaces(Note);
        main.Root.Add(extension.Root.Elements().Select(WithItsPrefixes));
        return main.ToBytes();

        bool IsOurs(ReadOnlyMemory<byte> part) =>
            part.Length > PartHeaderBytes && Encoding.Latin1.GetString(part.Span[..DigestBytes]) == digest;

        static uint OffsetOf(ReadOnlyMemory<byte> part) => ReadUInt32BigEndian(part.Span[(DigestBytes + 4)..]);
    }

    /// <summary>A standard packet of at most <paramref name="room"/> bytes, and the segments of its extension.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "The specification names an extension by its MD5.")]
    public static (byte[] Standard, byte[] Segments) Split(byte[] packet, int room)
    {
        XmpDocument? main = XmpDocument.Parse(packet);
        main?.RemovePadding();
        if (main?.ToBytes() is { } tight && tight.Length <= room)
        {
            return (tight, []);
        }

        byte[] extension = main is null ? packet : MoveLargest(main, room);
        if (main is null || main.ToBytes().Length > room - 2 * Note.Length - 2 * DigestBytes)
        {
            (main, extension) = (XmpDocument.Empty(), packet);
        }

        string digest = Convert.ToHexString(MD5.HashData(extension));
        main.Add("xmpNote", Pointer, digest);
        using var segments = new MemoryStream();
        byte[] header = [.. Prefix, .. Encoding.Latin1.GetBytes(digest), 0, 0, 0, 0, 0, 0, 0, 0];
        WriteInt32BigEndian(header.AsSpan(^8), extension.Length);
        int offset = 0;
        foreach (byte[] part in extension.Chunk(JpegSegment.MaxPayload - header.Length))
        {
            WriteInt32BigEndian(header.AsSpan(^4), offset);
            segments.Write(JpegSegment.Build(JpegSegment.App1, [.. header, .. part]));
            offset += part.Length;
        }

        return (main.ToBytes(), segments.ToArray());
    }

    /// <summary>
    /// Many programs read only the standard packet, so the small properties stay: ratings, keywords, rights and our mark.
    /// </summary>
    private static byte[] MoveLargest(XmpDocument main, int room)
    {
        const int Spare = 1024;
        var extension = XmpDocument.Empty();
        var description = new XElement(XmpDocument.Description, new XAttribute(XmpDocument.Rdf + "about", ""));
        extension.Root.Add(description);
        long excess = main.ToBytes().Length + Spare - room;
        foreach (XmpProperty property in main.Properties.OrderByDescending(LeastBytes))
        {
            if (excess <= 0 || property.Name.NamespaceName == ResultMark.Namespace || property.Node.Parent is not { } parent)
            {
                continue;
            }

            excess -= LeastBytes(property);
            DeclarePrefixes(parent, description);
            property.Remove();
            if (property.Node is XAttribute)
            {
                description.SetAttributeValue(property.Name, property.Text);
            }
            else
            {
                description.Add(property.Node);
            }
        }

        return extension.ToBytes();
    }

    /// <summary>Never more than the property takes in the packet.</summary>
    private static int LeastBytes(XmpProperty property) =>
        Encoding.UTF8.GetByteCount(property.Text) + (property.Node is XElement element
            ? element.DescendantsAndSelf().Sum(MarkupBytes)
            : property.Name.LocalName.Length + 6);

    private static int MarkupBytes(XElement element) =>
        (element.IsEmpty ? 1 : 2) * (element.Name.LocalName.Length + 4)
        + element.Attributes().Sum(attribute => attribute.Name.LocalName.Length + attribute.Value.Length + 4);

    private static XElement WithItsPrefixes(XElement element)
    {
        var copy = new XElement(element);
        DeclarePrefixes(element, copy);
        return copy;
    }

    private static void DeclarePrefixes(XElement from, XElement to) => to.Add(from.AncestorsAndSelf().Attributes()
        .Where(attribute => attribute.IsNamespaceDeclaration && attribute.Name.Namespace == XNamespace.Xmlns)
        .Where(attribute => to.Attribute(attribute.Name) is null)
        .DistinctBy(attribute => attribute.Name)
        .ToList());
}
