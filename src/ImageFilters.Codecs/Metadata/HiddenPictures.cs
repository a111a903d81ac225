using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>
/// Previews, second pictures and videos in a file's metadata, which would show what a crop or a change to grey has removed.
/// </summary>
internal static class HiddenPictures
{
    private static ReadOnlySpan<byte> JpegStart => [0xFF, JpegSegment.Start, 0xFF];

    private static ReadOnlySpan<byte> PngStart => [0x89, (byte)'P', (byte)'N', (byte)'G'];

    /// <summary>True where the picture lacks a part or the colours that its file showed.</summary>
    public static bool WouldShowMoreThan(RasterImage image) =>
        image.Geometry.IsCropped
        || (image.Changed && image.Metadata.Encoding?.Colours > 1 && (image.Layout.Colours == 1 || image.IsNeutral()));

    /// <summary>Edits the two documents, and gives the rest of the metadata.</summary>
    public static ImageMetadata RemoveFrom(ImageMetadata metadata, ExifBlock? exif, XmpDocument? xmp)
    {
        if (exif?.MakerNote is { } note)
        {
            exif.MakerNote = note with { Bytes = WithBlankJpegs(note.Bytes) };
        }

        if (xmp is not null)
        {
            RemoveFrom(xmp);
        }

        return metadata with
        {
            Iptc = IptcRecords.Without(metadata.Iptc, (field, _) => field == IptcRecords.Preview),
            NativeBlocks = [.. metadata.NativeBlocks.Where(block => !IsOrDescribesOne(block))],
        };
    }

    /// <summary>True if there was any. Other programs' pictures are known by how a JPEG or a PNG starts in Base64.</summary>
    public static bool RemoveFrom(XmpDocument xmp) =>
        xmp.RemoveNamespaces(XmpGeometry.EmbeddedPictures) | xmp.RemoveAtAnyDepth(IsPictureInBase64);

    private static bool IsPictureInBase64(XmpProperty property) =>
        property.Node is not XElement { HasElements: true }
        && property.Text.AsSpan().TrimStart() is var text && (text.StartsWith("/9j/") || text.StartsWith("iVBORw"));

    /// <summary>A block that is tied to the geometry and has no name only describes a trailer, and goes with it.</summary>
    private static bool IsOrDescribesOne(NativeBlock block) =>
        block is { IsContent: true } or { IsTiedToGeometry: true, IsTrailer: true } or { IsTiedToGeometry: true, Description: null }
        || (!block.DefinesColour && (block.Bytes.AsSpan().IndexOf(JpegStart) >= 0 || block.Bytes.AsSpan().IndexOf(PngStart) >= 0));

    /// <summary>A maker note cannot be cut, since it holds offsets, so its previews are overwritten with zeros.</summary>
    private static byte[] WithBlankJpegs(ReadOnlyMemory<byte> note)
    {
        byte[] bytes = note.ToArray();
        for (int at = 0; bytes.AsSpan(at).IndexOf(JpegStart) is >= 0 and var skipped; at += JpegStart.Length)
        {
            at += skipped;
            if (bytes.AsSpan(at) is [_, _, _, >= JpegSegment.Baseline and < 0xFF, ..])
            {
                bytes.AsSpan(at, LengthOfJpeg(bytes.AsMemory(at))).Clear();
            }
        }

        return bytes;
    }

    /// <summary>0 where the bytes only start like one. One that is cut short takes all the rest.</summary>
    private static int LengthOfJpeg(ReadOnlyMemory<byte> bytes) =>
        JpegSegments.ParseOrNull(bytes) is { } jpeg && jpeg.All.Exists(segment => segment.Marker == JpegSegment.Scan)
            ? bytes.Length - jpeg.Trailer.Length
            : 0;
}
