using System.Buffers;
using Sdcb.SimdCodecs.Jpeg;

namespace ImageFilters.Codecs;

/// <summary>Decodes a JPEG picture without taking the decoder's word. Left to itself, it makes up whatever it cannot read.</summary>
internal static class JpegPixels
{
    /// <summary>For the copy that the decoder reads. Fresh memory for each file costs more than the copying.</summary>
    private static readonly ArrayPool<byte> Rooms = ArrayPool<byte>.Create(maxArrayLength: 8 << 20, maxArraysPerBucket: 2);

    /// <summary>
    /// A run of 1 bits is a code in no Huffman table: whole data never reaches it, and short data fails on it.
    /// It is short enough for the decoder to see the restart marker behind it.
    /// </summary>
    private static ReadOnlySpan<byte> Guard => [0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0];

    /// <summary>
    /// The decoder stops in silence where a restart marker is not in its place. It refuses this segment, which shows that it got so far.
    /// </summary>
    private static ReadOnlySpan<byte> Tripwire => [0xFF, JpegSegment.LineCount, 0, 4, 0, 0];

    /// <summary>By JFIF's formula, from chroma that is centred on 0.</summary>
    public static void ToRgb(double luma, double blue, double red, Span<byte> rgb)
    {
        rgb[0] = byte.CreateSaturating(luma + 1.402 * red + 0.5);
        rgb[1] = byte.CreateSaturating(luma - 0.344136 * blue - 0.714136 * red + 0.5);
        rgb[2] = byte.CreateSaturating(luma + 1.772 * blue + 0.5);
    }

    /// <summary>
    /// Fills <paramref name="samples"/> with grey or RGB or, where <paramref name="asStored"/>, with the components as they are.
    /// It gives the picture that was decoded, which is a mended copy if the data had spare bytes.
    /// </summary>
    public static JpegPicture Decode(
        JpegPicture picture, JpegColours colours, byte[] samples, bool asStored, CancellationToken cancellation)
    {
        try
        {
            if (picture.HasRestarts && !ReachesEnd())
            {
                picture = JpegTranscoder.Rewrite(picture, new ImageGeometry(picture.Frame.Width, picture.Frame.Height), cancellation);
            }

            // One scan is written out as it is decoded, so reaching its end has done the work.
            if (!picture.HasRestarts || !picture.IsOneScan)
            {
                Run([]);
            }

            return picture;
        }
        catch (InvalidDataException error)
        {
            string message = $"The JPEG is damaged or truncated: its data does not fill the picture ({Faults.CauseOf(error)}).";
            throw picture.HasEnd
                ? new ImageException(ImageFault.DamagedImage, message, error)
                : new EndOfStreamException("it ends before its picture does", error);
        }

        bool ReachesEnd()
        {
            try
            {
                Run(Tripwire);
                return false;
            }
            catch (InvalidDataException error) when (error.Message.Contains("DNL", StringComparison.Ordinal))
            {
                return true;
            }
        }

        void Run(ReadOnlySpan<byte> last)
        {
            int channels = asStored ? picture.Frame.Components.Length : picture.Frame.Layout.Channels;
            JpegPixelFormat format = channels switch
            {
                1 => JpegPixelFormat.Gray8,
                3 => JpegPixelFormat.Rgb24,
                _ => JpegPixelFormat.Rgba32,
            };
            var options = new JpegDecodeOptions
            {
                ColorTransform = asStored || colours == JpegColours.Rgb ? JpegColorTransform.None
                    : colours == JpegColours.YCbCr ? JpegColorTransform.YCbCr : JpegColorTransform.Auto,
            };
            byte[] room = Rooms.Rent(picture.MostBytes(Guard.Length));
            try
            {
                ArraySegment<byte> stream = picture.ToStream(room, colours, Guard, last);
                JpegDecoder.DecodeTo(stream, samples, picture.Frame.Width * channels, format, options, JpegScale.Full, cancellation);
            }
            finally
            {
                Rooms.Return(room);
            }
        }
    }
}
