using Sdcb.SimdCodecs.Jpeg;

namespace ImageFilters.Codecs;

internal sealed class JpegFormat : ImageFormat
{
    public override string Name => "JPEG";

    public override IReadOnlyList<string> Extensions { get; } = [".jpg", ".jpeg", ".jpe", ".jfif"];

    public override FormatAbilities Abilities => FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.ExifAndXmp | FormatAbilities.Iptc;

    /// <summary>The standard allows 65535, but libjpeg, and so most viewers, stop here.</summary>
    public override int MaxSide => 65500;

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0xFF, JpegSegment.Start, ..];

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file) => JpegImageDecoder.Registration.PeekPixels(header);

    public override EncodedFile Open(byte[] data)
    {
        var segments = new JpegSegments(data);
        var frame = new JpegFrame(segments);
        List<string> warnings = [];
        ImageMetadata metadata = JpegMetadata.Read(segments, warnings) with { Encoding = new SourceEncoding(Name, IsLossy: true, frame.EstimateQuality(), frame.HasQuarterChroma) };

        // Every 8x8 block costs at least one bit.
        var page = new EncodedPage(frame.Layout.Width, frame.Layout.Height, metadata, cancellation => Decode(segments, frame, cancellation)) { MostPixels = 512.0 * data.Length };
        return new EncodedFile([page]) { Warnings = warnings, IsMarkedInPlace = XmpPacket.IsMarkedInPlace(metadata.Xmp) };
    }

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        RasterImage image = pages[0];
        SourceEncoding? source = image.Metadata.Encoding;
        byte[] bare = JpegEncoder.Encode(image.Samples, image.Width, image.Height, image.Channels, new JpegEncodeOptions
        {
            Quality = request.Quality ?? Math.Max(WriteRequest.DefaultQuality, source?.JpegQuality ?? 0),
            Subsampling = source?.HasQuarterChroma == true ? JpegSubsampling.Chroma420 : JpegSubsampling.Chroma444,
        });

        using var header = new MemoryStream();
        header.Write(bare, 0, 2);
        JpegMetadata.Write(header, image.Metadata, request.Dropped);
        int afterJfif = bare[3] == JpegSegment.App0 ? 4 + ReadUInt16BigEndian(bare.AsSpan(4)) : 2;
        return (byte[])[.. header.ToArray(), .. bare.AsSpan(afterJfif)];
    }

    private static RasterImage Decode(JpegSegments segments, JpegFrame frame, CancellationToken cancellation)
    {
        frame.CheckScans();
        PixelLayout layout = frame.Layout;
        byte[] samples = layout.Allocate();
        try
        {
            JpegDecoder.DecodeTo(segments.ToGuardedStream().Span, samples, layout.RowBytes, layout.Channels == 1 ? JpegPixelFormat.Gray8 : JpegPixelFormat.Rgb24, JpegScale.Full, cancellation);
        }
        catch (InvalidDataException error)
        {
            throw segments.HasEnd
                ? new ImageException(ImageFault.DamagedImage, $"The JPEG is damaged or truncated: its data does not fill the picture ({error.Message}).", error)
                : new EndOfStreamException("it ends before its picture does", error);
        }

        return new RasterImage(layout, samples);
    }
}
