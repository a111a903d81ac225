namespace ImageFilters.Codecs;

/// <summary>
/// Removes metadata from a JPEG without decoding it. Its tables and scans keep their bytes, and so do its colour profile and Adobe's
/// segment, which say how it is decoded. Thumbnails and all that follows the picture go. Bytes that are no JPEG are an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal static class JpegStripper
{
    public static byte[] WithoutMetadata(ReadOnlyMemory<byte> jpeg) => Rebuild(Parse(jpeg), ImageMetadata.None);

    /// <summary>Keeps the EXIF, XMP, IPTC and comments, without what <see cref="Location"/> removes.</summary>
    public static byte[] WithoutLocation(ReadOnlyMemory<byte> jpeg)
    {
        JpegSegments segments = Parse(jpeg);
        ImageMetadata metadata = Location.RemoveFrom(JpegMetadata.Read(segments));
        return Rebuild(segments, metadata with { NativeBlocks = [.. metadata.NativeBlocks.Where(IsHarmlessComment)] });
    }

    /// <summary>Of the blocks that are kept unread, those known to hold no location: comments, and a gain map with its segments.</summary>
    public static IEnumerable<NativeBlock> WithoutLocation(IReadOnlyList<NativeBlock> blocks)
    {
        bool keepsTrailer = blocks.Any(block => block.IsTrailer && IsPicturesWithoutLocation(block.Bytes));
        return blocks.Where(block => block.IsTrailer || block.Description is null ? keepsTrailer : IsHarmlessComment(block));
    }

    private static bool IsHarmlessComment(NativeBlock block) =>
        block is { IsTrailer: false, Bytes: [0xFF, JpegSegment.Comment, ..] } && !Location.GivesCoordinates(block.Bytes);

    private static bool IsPicturesWithoutLocation(ReadOnlyMemory<byte> trailer)
    {
        for (trailer = trailer.TrimStart((byte)0); !trailer.IsEmpty; trailer = trailer.TrimStart((byte)0))
        {
            JpegSegments? picture = trailer.Span is [0xFF, JpegSegment.Start, ..] ? JpegSegments.ParseOrNull(trailer) : null;
            if (picture is not { HasEnd: true } || picture.All.Exists(MayHoldLocation))
            {
                return false;
            }

            trailer = picture.Trailer;
        }

        return true;
    }

    private static bool MayHoldLocation(JpegSegment segment)
    {
        if (segment.Is(JpegSegment.App1, ExifBlock.Prefix))
        {
            return ExifBlock.Parse(segment.Payload[ExifBlock.Prefix.Length..].ToArray()) is not { } exif || Location.RemoveFrom(exif);
        }

        if (segment.Is(JpegSegment.App1, JpegMetadata.Xmp))
        {
            return XmpDocument.Parse(segment.Payload[JpegMetadata.Xmp.Length..].ToArray()) is not { } xmp || Location.RemoveFrom(xmp);
        }

        bool describesGainMap = segment.Is(JpegSegment.App2, JpegTrailer.GainMapPrefix)
            || segment.Is(JpegSegment.App2, JpegTrailer.ListPrefix)
            || segment.Is(JpegSegment.App10, "AROT\0"u8);
        return !(IsForDecoder(segment) || describesGainMap || segment.Is(JpegSegment.App0, JpegMetadata.Jfif));
    }

    private static bool IsForDecoder(JpegSegment segment) =>
        !segment.IsMetadata || segment.Is(JpegSegment.App2, JpegMetadata.Icc) || segment.Is(JpegSegment.App14, "Adobe"u8);

    /// <summary>A JPEG within another file may have padding before its start.</summary>
    private static JpegSegments Parse(ReadOnlyMemory<byte> jpeg) =>
        jpeg.Span.IndexOf<byte>([0xFF, JpegSegment.Start, 0xFF]) is >= 0 and var start
        && new JpegSegments(jpeg[start..]) is var segments
        && segments.All.Exists(segment => segment.Marker == JpegSegment.Scan)
            ? segments
            : throw new InvalidDataException("a JPEG has no picture");

    private static byte[] Rebuild(JpegSegments segments, ImageMetadata kept)
    {
        // JFIF says that the components are YCbCr. Its version, unit and density are followed by a thumbnail's size and pixels.
        const int JfifFieldBytes = 7;
        using var jpeg = new MemoryStream();
        jpeg.Write([0xFF, JpegSegment.Start]);
        if (segments.Find(JpegSegment.App0, JpegMetadata.Jfif) is [{ Length: >= JfifFieldBytes } jfif, ..])
        {
            jpeg.Write(JpegSegment.Build(JpegSegment.App0, [.. JpegMetadata.Jfif, .. jfif.Span[..JfifFieldBytes], 0, 0]));
        }

        JpegMetadata.WriteBlocks(jpeg, kept with { IccProfile = null });
        foreach (NativeBlock comment in kept.NativeBlocks)
        {
            jpeg.Write(comment.Bytes);
        }

        foreach (JpegSegment segment in segments.All.Where(IsForDecoder))
        {
            jpeg.Write(segment.ToBytes());
            jpeg.Write(segment.ScanData.Span);
        }

        jpeg.Write([0xFF, JpegSegment.End]);
        return jpeg.ToArray();
    }
}
