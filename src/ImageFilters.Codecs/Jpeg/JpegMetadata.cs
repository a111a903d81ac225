using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Metadata out of a JPEG's segments and into new ones. A segment that is not known here is kept as it is.</summary>
internal static class JpegMetadata
{
    /// <summary>A maker's segments of more than this together are measurements or a picture, not settings.</summary>
    private const int MostSettingBytes = 96 << 10;

    public static ReadOnlySpan<byte> Jfif => "JFIF\0"u8;

    public static ReadOnlySpan<byte> Xmp => "http://ns.adobe.com/xap/1.0/\0"u8;

    public static ReadOnlySpan<byte> Icc => "ICC_PROFILE\0"u8;

    private static ReadOnlySpan<byte> Photoshop => "Photoshop 3.0\0"u8;

    /// <summary>After the prefix come the number of the part and the count of parts.</summary>
    public static int ProfileBytesASegment => JpegSegment.MaxPayload - Icc.Length - 2;

    public static ImageMetadata Read(JpegSegments segments)
    {
        List<Loss> losses = [];
        var metadata = new ImageMetadata
        {
            Exif = ReadExif(segments, losses),
            Xmp = ReadXmp(segments, losses),
            IccProfile = ReadProfile(segments, losses),
            Dpi = ReadJfifDpi(segments),
            HasDpiInExif = true,
            NativeBlocks = [.. ReadOthers(segments, losses), .. JpegTrailer.Read(segments)],
            Losses = losses,
        };
        return PhotoshopResources.AddTo(metadata, Join(segments.Find(JpegSegment.App13, Photoshop)));
    }

    /// <summary>The whole file, around the segments of its <paramref name="picture"/>.</summary>
    public static FilePieces Assemble(ImageMetadata metadata, JpegColours colours, ReadOnlyMemory<byte> picture)
    {
        using var jpeg = new MemoryStream();
        jpeg.Write([0xFF, JpegSegment.Start]);

        // A JFIF segment says that the components are YCbCr, so an RGB picture keeps its DPI in EXIF.
        jpeg.Write(colours == JpegColours.Rgb ? [] : JfifSegment(metadata.Dpi));
        WriteBlocks(jpeg, colours == JpegColours.Rgb ? metadata with { Exif = ExifBlock.WithDpi(metadata.Exif, metadata.Dpi) } : metadata);
        jpeg.Write(colours == JpegColours.Rgb ? JpegPicture.ColourSegment(colours) : []);

        NativeBlock? list = null;
        long listAt = 0;
        foreach (NativeBlock block in metadata.NativeBlocks.Where(block => !block.IsTrailer))
        {
            (list, listAt) = JpegTrailer.IsList(block) ? (block, jpeg.Position) : (list, listAt);
            jpeg.Write(block.Bytes);
        }

        byte[] end = [0xFF, JpegSegment.End], trailer = metadata.NativeBlocks.FirstOrDefault(block => block.IsTrailer)?.Bytes ?? [];
        long trailerAt = jpeg.Length + picture.Length + end.Length;
        jpeg.Position = listAt;
        jpeg.Write(list is null ? [] : JpegTrailer.Locate(list.Bytes, listAt, trailerAt));
        return new FilePieces(jpeg.ToArray(), picture, end, trailer);
    }

    /// <summary>The segments of EXIF, XMP, the profile and IPTC.</summary>
    public static void WriteBlocks(Stream jpeg, ImageMetadata metadata)
    {
        WriteSplit(jpeg, JpegSegment.App1, ExifBlock.Prefix, metadata.Exif);
        int room = JpegSegment.MaxPayload - Xmp.Length;
        (byte[]? standard, byte[] extension) = metadata.Xmp?.Length > room ? ExtendedXmp.Split(metadata.Xmp, room) : (metadata.Xmp, []);
        WriteSplit(jpeg, JpegSegment.App1, Xmp, standard);
        jpeg.Write(extension);
        WriteProfile(jpeg, metadata.IccProfile);
        WriteSplit(jpeg, JpegSegment.App13, Photoshop, [.. PhotoshopResources.Wrap(metadata.Iptc), .. metadata.PhotoshopResources ?? []]);
    }

    /// <summary>EXIF that outgrows a segment goes on in the next; a second header starts another block instead.</summary>
    private static byte[]? ReadExif(JpegSegments segments, List<Loss> losses)
    {
        List<ReadOnlyMemory<byte>> parts = segments.Find(JpegSegment.App1, ExifBlock.Prefix);
        int count = parts.TakeWhile((part, index) => index == 0 || !TiffStructure.Recognises(part.Span)).Count();
        if (count < parts.Count && !parts[count].Span.SequenceEqual(parts[0].Span))
        {
            losses.Add(new Loss("a second EXIF block"));
        }

        return Join(parts[..count]);
    }

    private static byte[]? ReadXmp(JpegSegments segments, List<Loss> losses)
    {
        List<ReadOnlyMemory<byte>> packets = segments.Find(JpegSegment.App1, Xmp);
        List<ReadOnlyMemory<byte>> parts = segments.Find(JpegSegment.App1, ExtendedXmp.Prefix);
        MetadataLimits.Check(parts.Sum(part => (long)part.Length - ExtendedXmp.PartHeaderBytes), MetadataLimits.Xmp);
        if (packets.Exists(packet => !packet.Span.SequenceEqual(packets[0].Span)))
        {
            losses.Add(new Loss("a second XMP packet"));
        }

        byte[]? standard = Join(packets[..Math.Min(1, packets.Count)]);
        byte[]? whole = parts.Count == 0 ? standard : ExtendedXmp.Merge(standard, parts);
        if (parts.Count > 0 && whole is null)
        {
            losses.Add(new Loss("damaged extended XMP"));
        }

        return whole ?? standard;
    }

    /// <summary>Each part has its number and the count of parts.</summary>
    private static byte[]? ReadProfile(JpegSegments segments, List<Loss> losses)
    {
        List<ReadOnlyMemory<byte>> parts = segments.Find(JpegSegment.App2, Icc).FindAll(part => part.Length > 2);
        parts = parts.Count > 1 ? [.. parts.OrderBy(part => part.Span[0]).DistinctBy(part => part.Span[0])] : parts;
        byte[]? profile = Join(parts.ConvertAll(part => part[2..]));
        if (profile is { Length: >= 4 } && parts.Count < parts[0].Span[1] && ReadUInt32BigEndian(profile) > profile.Length)
        {
            losses.Add(new Loss("a colour profile of which a part is missing"));
            return null;
        }

        return profile;
    }

    /// <summary>A block for each maker's run of segments, and one for the comments.</summary>
    private static List<NativeBlock> ReadOthers(JpegSegments segments, List<Loss> losses)
    {
        List<NativeBlock> blocks = [];
        IEnumerable<JpegSegment> others = segments.All.Where(segment => segment.IsMetadata && !IsRebuilt(segment));
        foreach (IGrouping<string, JpegSegment> run in others.GroupBy(KindOf))
        {
            JpegSegment first = run.First();
            byte[] bytes = [.. run.SelectMany(segment => segment.ToBytes())];
            if (first.Is(JpegSegment.App11, "JP"u8) && bytes.AsSpan().IndexOf("c2pa"u8) >= 0)
            {
                losses.Add(Losses.ContentCredentials);
            }
            else
            {
                blocks.Add(Describe(first, bytes));
            }
        }

        return blocks;
    }

    private static NativeBlock Describe(JpegSegment first, byte[] bytes)
    {
        if (first.Marker == JpegSegment.Comment)
        {
            return new NativeBlock("the JPEG comment", bytes);
        }

        if (first.Is(JpegSegment.App1, "FLIR\0"u8))
        {
            return new NativeBlock("the thermal record", bytes) { IsContent = true, IsTiedToGeometry = true };
        }

        // A picture in it would show what a crop has cut away.
        bool holdsPicture = bytes.AsSpan().IndexOf<byte>([0xFF, JpegSegment.Start, 0xFF]) >= 0;
        bool isPreview = first.Is(JpegSegment.App2, "FPXR\0"u8) || first.Payload.Span is [0xFF, JpegSegment.Start, ..];
        bool isContent = !isPreview
            && (holdsPicture || bytes.Length > MostSettingBytes || first.Payload.Length > JpegSegment.MaxPayload - 16);
        return new NativeBlock($"a maker's APP{first.Marker - JpegSegment.App0} segment", bytes)
        {
            IsContent = isContent,
            IsTiedToGeometry = isContent || holdsPicture,
        };
    }

    /// <summary>Several makers share these markers, and tell their segments apart by a name.</summary>
    private static string KindOf(JpegSegment segment)
    {
        ReadOnlySpan<byte> name = segment.Payload.Span[..Math.Min(4, segment.Payload.Length)];
        bool isNamed = segment.Marker <= JpegSegment.App2 && !name.ContainsAnyExceptInRange((byte)'A', (byte)'z');
        return $"{segment.Marker} {(isNamed ? Encoding.Latin1.GetString(name) : "")}";
    }

    /// <summary>Read into the metadata, a thumbnail, or about how the old pixels were coded.</summary>
    private static bool IsRebuilt(JpegSegment segment) =>
        segment.Is(JpegSegment.App0, Jfif) || segment.Is(JpegSegment.App0, "JFXX\0"u8) || segment.Is(JpegSegment.App0, "AVI1"u8)
        || segment.Is(JpegSegment.App1, ExifBlock.Prefix) || segment.Is(JpegSegment.App1, Xmp)
        || segment.Is(JpegSegment.App1, ExtendedXmp.Prefix)
        || segment.Is(JpegSegment.App2, Icc) || segment.Is(JpegSegment.App2, JpegTrailer.ListPrefix)
        || segment.Is(JpegSegment.App2, JpegTrailer.GainMapPrefix)
        || segment.Is(JpegSegment.App13, Photoshop) || segment.Is(JpegSegment.App14, "Adobe"u8)
        || !segment.Payload.Span.ContainsAnyExcept((byte)0);

    private static (double X, double Y)? ReadJfifDpi(JpegSegments segments)
    {
        ReadOnlySpan<byte> jfif = segments.Find(JpegSegment.App0, Jfif) is [var first, ..] ? first.Span : [];
        double perUnit = jfif.Length < 7 ? 0 : jfif[2] switch { 1 => 1, 2 => 2.54, _ => 0 };
        (int x, int y) = perUnit > 0 ? (ReadUInt16BigEndian(jfif[3..]), ReadUInt16BigEndian(jfif[5..])) : (0, 0);
        return x > 0 && y > 0 ? (x * perUnit, y * perUnit) : null;
    }

    private static byte[] JfifSegment((double X, double Y)? dpi)
    {
        (int x, int y) = (Density(dpi?.X ?? 1), Density(dpi?.Y ?? 1));
        return JpegSegment.Build(
            JpegSegment.App0, [.. Jfif, 1, 1, (byte)(dpi is null ? 0 : 1), (byte)(x >> 8), (byte)x, (byte)(y >> 8), (byte)y, 0, 0]);

        static int Density(double dpi) => (int)Math.Clamp(Math.Round(dpi), 1, ushort.MaxValue);
    }

    private static void WriteProfile(Stream jpeg, byte[]? profile)
    {
        byte[][] parts = [.. profile?.Chunk(ProfileBytesASegment) ?? []];
        for (int part = 0; part < parts.Length; part++)
        {
            jpeg.Write(JpegSegment.Build(JpegSegment.App2, [.. Icc, (byte)(part + 1), (byte)parts.Length, .. parts[part]]));
        }
    }

    private static void WriteSplit(Stream jpeg, byte marker, ReadOnlySpan<byte> prefix, byte[]? block)
    {
        foreach (byte[] part in block?.Chunk(JpegSegment.MaxPayload - prefix.Length) ?? [])
        {
            jpeg.Write(JpegSegment.Build(marker, [.. prefix, .. part]));
        }
    }

    private static byte[]? Join(List<ReadOnlyMemory<byte>> parts)
    {
        using var joined = new MemoryStream();
        parts.ForEach(part => joined.Write(part.Span));
        return joined.Length == 0 ? null : joined.ToArray();
    }
}
