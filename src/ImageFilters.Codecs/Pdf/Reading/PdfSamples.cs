using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Jbig2;
using Sdcb.SimdCodecs.Jpeg2000;

namespace ImageFilters.Codecs;

/// <summary>A PDF picture's samples, decompressed, before its colour space gives them a meaning. Four channels are inks.</summary>
/// <param name="Layout">Samples of fewer than 8 bits have a byte each.</param>
/// <param name="Values">From 0 to <paramref name="Highest"/>.</param>
/// <param name="Highest">The highest that their bits can hold.</param>
internal sealed record PdfSamples(PixelLayout Layout, byte[] Values, int Highest)
{
    /// <summary>The JPEG that they came from, if it means the same outside the PDF.</summary>
    public JpegPicture? Jpeg { get; private init; }

    /// <summary>Adobe's segment, by which a JPEG says for itself what the PDF may say for it.</summary>
    private static ReadOnlySpan<byte> YcckStatement => "Adobe\0d\0\0\0\0\u0002"u8;

    public static PdfSamples Of(PdfImage image, int components, CancellationToken cancellation)
    {
        var layout = new PixelLayout(image.Width, image.Height, components, 8);
        PdfFilter? coding = image.Coding;
        if (coding?.Name is PdfFilter.Fax or PdfFilter.Jbig2 && components != 1)
        {
            throw new InvalidDataException("a black and white picture claims to have colours");
        }

        return coding?.Name switch
        {
            PdfFilter.Jpeg => OfJpeg(image.ReadCoded(), coding.Parameters, layout, cancellation),
            PdfFilter.Jpeg2000 => OfJpeg2000(image, layout, cancellation),
            PdfFilter.Jbig2 => OfJbig2(image.ReadCoded(), coding.Parameters, layout, cancellation),
            PdfFilter.Fax => new PdfSamples(layout, PdfFax.Decode(image.ReadCoded(), coding.Parameters, layout), 1),
            _ => OfRows(image, layout),
        };
    }

    /// <summary>A JPEG 2000 picture may be left to say what its colours are.</summary>
    public static PdfColours ColoursOfJpeg2000(byte[] data)
    {
        const int Cmyk = 12, Ycc = 18;
        Jpeg2000Info info = Jpeg2000Decoder.ReadInfo(data);
        return (int?)info.Colour?.EnumeratedColourSpace switch
        {
            Cmyk => PdfColours.Cmyk,
            Ycc => throw new NotSupportedException("JPEG 2000 in sYCC colours"),
            _ => info.Components < 3 ? PdfColours.Grey : PdfColours.Rgb,
        };
    }

    public PdfSamples AtEightBits()
    {
        if (Layout.BitDepth == 8)
        {
            return this;
        }

        ushort[] words = MemoryMarshal.Cast<byte, ushort>(Values).ToArray();
        return new PdfSamples(Layout with { BitDepth = 8 }, Array.ConvertAll(words, word => (byte)((word + 128) / 257)), byte.MaxValue);
    }

    private static PdfSamples OfRows(PdfImage image, PixelLayout layout)
    {
        int bits = image.Bits is 1 or 2 or 4 or 8 or 16
            ? image.Bits
            : throw new InvalidDataException($"a picture has {image.Bits} bits a sample");
        layout = layout with { BitDepth = Math.Max(8, bits) };
        long rowBytes = ((long)layout.Width * layout.Channels * bits + 7) / 8;
        byte[] rows = image.ReadCoded(expectedBytes: (rowBytes + 1) * layout.Height);
        return new PdfSamples(layout, PackedSamples.Unpack(rows, int.CreateSaturating(rowBytes), layout, bits), (1 << bits) - 1);
    }

    private static PdfSamples OfJpeg(byte[] data, PdfValue parameters, PixelLayout layout, CancellationToken cancellation)
    {
        var segments = new JpegSegments(WithHeight(data, layout.Height));
        bool statesColours = segments.Find(JpegSegment.App14, "Adobe"u8).Count > 0;
        if (layout.Channels == 4 && !statesColours && parameters["ColorTransform"].Integer == 1)
        {
            segments.All.Insert(0, new JpegSegment(JpegSegment.App14, YcckStatement.ToArray()));
        }

        var picture = new JpegPicture(segments, new JpegFrame(segments));
        JpegFrame frame = picture.Frame;
        if ((frame.Width, frame.Height, frame.Components.Length) != (layout.Width, layout.Height, layout.Channels))
        {
            throw new InvalidDataException("a picture's JPEG data does not have the size or the colours that it claims");
        }

        if (layout.Channels == 4)
        {
            // In a PDF only the array Decode says that inks are stored inverted.
            return new PdfSamples(layout, Flipped(CmykPixels.OfJpeg(picture, cancellation).Samples, byte.MaxValue), byte.MaxValue);
        }

        bool isPlain = parameters["ColorTransform"].Integer == 0 && !statesColours;
        JpegColours colours = isPlain && layout.Channels == 3 ? JpegColours.Rgb : frame.Colours;
        byte[] values = layout.Allocate();
        picture = JpegPixels.Decode(picture, colours, values, asStored: false, cancellation);
        return new PdfSamples(layout, values, byte.MaxValue) { Jpeg = colours == frame.Colours ? picture : null };
    }

    /// <summary>A document feeder starts its JPEG before it knows the page's length, and only the PDF has the true one.</summary>
    private static byte[] WithHeight(byte[] jpeg, int height)
    {
        JpegSegment? frame = JpegSegments.ReadHeaders(new FileBytes(jpeg)).All.Find(segment => segment.IsFrame);
        int stated = frame is { Payload.Length: >= 3 } ? ReadUInt16BigEndian(frame.Payload.Span[1..]) : height;
        if (frame is null || (stated > 0 && stated <= height))
        {
            return jpeg;
        }

        byte[] mended = [.. jpeg];
        WriteUInt16BigEndian(mended.AsSpan(frame.At + 1), ushort.CreateSaturating(height));
        return mended;
    }

    private static PdfSamples OfJpeg2000(PdfImage image, PixelLayout layout, CancellationToken cancellation)
    {
        byte[] data = image.ReadCoded();
        Jpeg2000Info info = Jpeg2000Decoder.ReadInfo(data);
        if ((info.Width, info.Height) != (layout.Width, layout.Height) || info.Components < layout.Channels
            || info.Components > layout.Channels + 1)
        {
            throw new InvalidDataException("a picture's JPEG 2000 data does not have the size or the colours that it claims");
        }

        Jpeg2000Image decoded = Jpeg2000Decoder.Decode(data, cancellation);
        int highest = (1 << decoded.BitDepth) - 1;
        layout = layout with { BitDepth = decoded.BitDepth > 8 ? 16 : 8 };
        byte[] values = layout.Allocate();
        Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(values.AsSpan());
        for (int index = 0; index < layout.Pixels * layout.Channels; index++)
        {
            ushort sample = decoded.Samples[index / layout.Channels * decoded.Components + index % layout.Channels];
            if (layout.BitDepth == 8)
            {
                values[index] = (byte)sample;
            }
            else
            {
                words[index] = (ushort)((long)sample * ushort.MaxValue / highest);
            }
        }

        return new PdfSamples(layout, values, layout.BitDepth == 8 ? highest : ushort.MaxValue);
    }

    /// <summary>JBIG2 has 1 for black, and a PDF 0.</summary>
    private static PdfSamples OfJbig2(byte[] data, PdfValue parameters, PixelLayout layout, CancellationToken cancellation)
    {
        Jbig2Image decoded = Jbig2Decoder.Decode(
            data, parameters["JBIG2Globals"].Decode("the symbols of a picture"), layout.Width, layout.Height, cancellation);
        return new PdfSamples(layout, Flipped(decoded.Bits.ToArray(), 1), 1);
    }

    private static byte[] Flipped(byte[] values, byte bits)
    {
        foreach (ref byte value in values.AsSpan())
        {
            value ^= bits;
        }

        return values;
    }
}
