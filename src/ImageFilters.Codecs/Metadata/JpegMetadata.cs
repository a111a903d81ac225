namespace ImageFilters.Codecs;

/// <summary>Metadata out of a JPEG's segments and into new ones.</summary>
internal static class JpegMetadata
{
    private static ReadOnlySpan<byte> Jfif => "JFIF\0"u8;

    private static ReadOnlySpan<byte> Xmp => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> Icc => "ICC_PROFILE\0"u8;

    private static ReadOnlySpan<byte> Photoshop => "Photoshop 3.0\0"u8;

    public static ImageMetadata Read(JpegSegments segments, List<string> warnings)
    {
        // EXIF that outgrows a segment goes on in the next; a second header starts a duplicate instead.
        byte[]? exif = Join(segments.Find(JpegSegment.App1, ExifBlock.Prefix).TakeWhile((part, index) => index == 0 || !TiffStructure.Recognises(part.Span)));
        (byte[]? iptc, byte[] otherResources) = PhotoshopResources.Split(Join(segments.Find(JpegSegment.App13, Photoshop)));
        List<NativeBlock> native = [.. segments.All.Where(segment => segment.IsMetadata).Select(segment => ToNative(segment, warnings)).OfType<NativeBlock>()];
        if (otherResources.Length > 0)
        {
            // First, so that it directly follows the IPTC segment and readers take the two for one list.
            native.Insert(0, new NativeBlock("Photoshop's resources", Split(JpegSegment.App13, Photoshop, otherResources)));
        }

        ReadOnlySpan<byte> padding = [0, 0xFF, (byte)'\r', (byte)'\n', (byte)' '];
        if (segments.Trailer.Span.Trim(padding).Length > 16)
        {
            warnings.Add("Only its main picture is read: what follows it (a second picture, gain map or video) is dropped.");
        }

        return new ImageMetadata
        {
            Exif = exif,
            Xmp = Join(segments.Find(JpegSegment.App1, Xmp).Take(1)),
            IccProfile = Join(segments.Find(JpegSegment.App2, Icc).Where(part => part.Length > 2).OrderBy(part => part.Span[0]).DistinctBy(part => part.Span[0]).Select(part => part[2..])),
            Iptc = iptc,
            Dpi = ChooseDpi(ExifBlock.ReadDpi(exif), ReadJfifDpi(segments)),
            NativeBlocks = native,
        };
    }

    public static void Write(Stream jpeg, ImageMetadata metadata, List<string> dropped)
    {
        (int x, int y) = metadata.Dpi is { } dpi ? (ToDensity(dpi.X), ToDensity(dpi.Y)) : (1, 1);
        jpeg.Write(JpegSegment.Build(JpegSegment.App0, [.. Jfif, 1, 1, (byte)(metadata.Dpi is null ? 0 : 1), (byte)(x >> 8), (byte)x, (byte)(y >> 8), (byte)y, 0, 0]));
        jpeg.Write(Split(JpegSegment.App1, ExifBlock.Prefix, metadata.Exif));
        if (metadata.Xmp?.Length > JpegSegment.MaxPayload - Xmp.Length)
        {
            dropped.Add("XMP of over 64 KB");
        }
        else
        {
            jpeg.Write(Split(JpegSegment.App1, Xmp, metadata.Xmp));
        }

        byte[][] profileParts = [.. metadata.IccProfile?.Chunk(JpegSegment.MaxPayload - Icc.Length - 2) ?? []];
        for (int part = 0; part < profileParts.Length; part++)
        {
            jpeg.Write(JpegSegment.Build(JpegSegment.App2, [.. Icc, (byte)(part + 1), checked((byte)profileParts.Length), .. profileParts[part]]));
        }

        jpeg.Write(Split(JpegSegment.App13, Photoshop, metadata.Iptc is { } iptc ? PhotoshopResources.Wrap(iptc) : null));
        foreach (NativeBlock block in metadata.NativeBlocks)
        {
            jpeg.Write(block.Bytes);
        }
    }

    private static NativeBlock? ToNative(JpegSegment segment, List<string> warnings)
    {
        if (segment.Is(JpegSegment.App11, "JP"u8))
        {
            warnings.Add("Its content credentials are dropped, since they are signed for the original bytes.");
            return null;
        }

        bool isRebuilt = segment.Marker is JpegSegment.App0 or JpegSegment.App2 or JpegSegment.App14
            || segment.Is(JpegSegment.App1, ExifBlock.Prefix) || segment.Is(JpegSegment.App1, Xmp) || segment.Is(JpegSegment.App13, Photoshop);
        bool holdsPreview = segment.Payload.Span.IndexOf<byte>([0xFF, JpegSegment.Start, 0xFF]) >= 0;
        string description = segment.Marker == JpegSegment.Comment ? "the JPEG comment"
            : segment.Is(JpegSegment.App1, "http://ns.adobe.com/xmp/extension/"u8) ? "extended XMP"
            : $"a maker's APP{segment.Marker - JpegSegment.App0} segment";
        return isRebuilt || holdsPreview ? null : new NativeBlock(description, segment.ToBytes());
    }

    /// <summary>72 is what EXIF says when nobody has set it.</summary>
    private static (double X, double Y)? ChooseDpi((double X, double Y)? exif, (double X, double Y)? jfif) => exif is null or (72, 72) ? jfif ?? exif : exif;

    private static (double X, double Y)? ReadJfifDpi(JpegSegments segments)
    {
        ReadOnlySpan<byte> jfif = segments.Find(JpegSegment.App0, Jfif).FirstOrDefault().Span;
        double perUnit = jfif.Length < 7 ? 0 : jfif[2] switch { 1 => 1, 2 => 2.54, _ => 0 };
        return perUnit > 0 && (ReadUInt16BigEndian(jfif[3..]), ReadUInt16BigEndian(jfif[5..])) is ( > 0 and var x, > 0 and var y) ? (x * perUnit, y * perUnit) : null;
    }

    private static int ToDensity(double dpi) => (int)Math.Clamp(Math.Round(dpi), 1, ushort.MaxValue);

    private static byte[]? Join(IEnumerable<ReadOnlyMemory<byte>> parts) =>
        parts.Aggregate((byte[]?)null, (joined, part) => part.IsEmpty ? joined : [.. joined ?? [], .. part.Span]);

    private static byte[] Split(byte marker, ReadOnlySpan<byte> prefix, byte[]? block)
    {
        using var segments = new MemoryStream();
        foreach (byte[] part in block?.Chunk(JpegSegment.MaxPayload - prefix.Length) ?? [])
        {
            segments.Write(JpegSegment.Build(marker, [.. prefix, .. part]));
        }

        return segments.ToArray();
    }
}
