namespace ImageFilters.Codecs;

internal sealed class JpegFormat : ImageFormat
{
    public override string Name => "JPEG";

    public override IReadOnlyList<string> Extensions { get; } = [".jpg", ".jpeg", ".jpe", ".jfif"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.ExifAndXmp
            | FormatAbilities.Iptc | FormatAbilities.Photoshop | FormatAbilities.Quality;

    /// <summary>The standard allows 65535, but libjpeg, and so most viewers, stop here.</summary>
    public override int MaxSide => 65500;

    public override int MaxProfileBytes => byte.MaxValue * JpegMetadata.ProfileBytesASegment;

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0xFF, JpegSegment.Start, ..];

    public override FileHeader ReadHeader(FileBytes file)
    {
        var segments = JpegSegments.ReadHeaders(file);
        var frame = new JpegFrame(segments);

        // Such a height stands for one that follows the data.
        if (frame.Height is 0 or >= 65500)
        {
            segments = new JpegSegments(file.All());
            frame = new JpegFrame(segments);
        }

        return new FileHeader(frame.Width, frame.Height, 1, () => ReadMetadata(segments, frame));
    }

    public override EncodedFile Open(byte[] data)
    {
        var segments = new JpegSegments(data);
        var frame = new JpegFrame(segments);
        frame.CheckFeatures();
        if (frame.Height == 0 && !segments.HasEnd)
        {
            throw new EndOfStreamException("it ends before it gives its height");
        }

        ImageMetadata metadata = ReadMetadata(segments, frame);

        // Every 8x8 block costs at least one bit.
        var page = new EncodedPage(frame.Width, frame.Height, Decode) { MostPixels = 512.0 * data.Length };
        return new EncodedFile([page]) { IsMarkedAsResult = ResultMark.IsIn(metadata.Xmp) };

        RasterImage Decode(CancellationToken cancellation)
        {
            var picture = new JpegPicture(segments, frame);
            RasterImage Inks() => CmykPixels.OfJpeg(picture, cancellation);
            if (frame.Components.Length == 4 && CmykPixels.ThroughProfile(metadata, Inks, cancellation) is { } converted)
            {
                return converted;
            }

            byte[] samples = frame.Layout.Allocate();
            picture = JpegPixels.Decode(picture, frame.Colours, samples, asStored: false, cancellation);
            return new RasterImage(frame.Layout, samples, metadata) { Coded = frame.Components.Length == 4 ? null : picture };
        }
    }

    public override bool CanKeepData(RasterImage image) =>
        image.Coded is JpegPicture picture && (!image.Geometry.IsTurned || JpegTranscoder.CanTurn(picture.Frame, image.Geometry));

    public override int? DefaultQuality(RasterImage image) => CanKeepData(image) ? null : LossyDefaults.JpegQuality(image);

    public override IEnumerable<NativeBlock> WithoutLocation(IReadOnlyList<NativeBlock> blocks) => JpegStripper.WithoutLocation(blocks);

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        if (quality is null && CanKeepData(image) && image.Coded is JpegPicture stored)
        {
            JpegPicture picture = image.Geometry.IsTurned ? JpegTranscoder.Rewrite(stored, image.Geometry, request.Cancellation) : stored;
            return JpegMetadata.Assemble(image.Metadata, picture.Frame.Colours, picture.ToSegments());
        }

        Memory<byte> bare =
            JpegCompressor.Compress(image, quality ?? LossyDefaults.JpegQuality(image), LossyDefaults.HasQuarterChroma(image));
        int afterJfif = bare.Span[3] == JpegSegment.App0 ? 4 + ReadUInt16BigEndian(bare.Span[4..]) : 2;
        return JpegMetadata.Assemble(image.Metadata, JpegColours.YCbCr, bare[afterJfif..^2]);
    }

    private ImageMetadata ReadMetadata(JpegSegments segments, JpegFrame frame) => JpegMetadata.Read(segments) with
    {
        Encoding = new SourceEncoding(Name, IsLossy: true, frame.Quality, frame.HasQuarterChroma)
        {
            BitDepth = frame.BitDepth,
            Colours = frame.Components.Length,
        },
    };
}
