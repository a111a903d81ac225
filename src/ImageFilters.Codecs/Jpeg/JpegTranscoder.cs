using System.Reflection;
using System.Runtime.InteropServices;
using BitMiracle.LibJpeg.Classic;

namespace ImageFilters.Codecs;

/// <summary>
/// Codes a JPEG's coefficients anew with LibJpeg.NET, which loses nothing: to clean its data of spare bytes, or to turn it upright.
/// </summary>
internal static class JpegTranscoder
{
    private const int Side = 8;

    /// <summary>Blocks can be mirrored only where they end at the picture's edge.</summary>
    public static bool CanTurn(JpegFrame frame, ImageGeometry turn)
    {
        (bool mirrorsWidth, bool mirrorsHeight) = turn.SwapsSides
            ? (turn.MirrorsDown, turn.MirrorsAcross)
            : (turn.MirrorsAcross, turn.MirrorsDown);
        return (!mirrorsWidth || frame.Width % (Side * frame.MostAcross) == 0)
            && (!mirrorsHeight || frame.Height % (Side * frame.MostDown) == 0);
    }

    /// <summary>One scan without restarts, with tables fitted to it.</summary>
    public static JpegPicture Rewrite(JpegPicture picture, ImageGeometry turn, CancellationToken cancellation)
    {
        var progress = new jpeg_progress_mgr();
        progress.OnProgress += (_, _) => cancellation.ThrowIfCancellationRequested();
        ArraySegment<byte> stream = picture.ToStream(new byte[picture.MostBytes()], picture.Frame.Colours);
        jpeg_decompress_struct source = ReadHeader(stream, progress);
        jvirt_array<JBLOCK>[] planes = picture.Frame.IsProgressive && picture.HasRestartInterval
            ? ReadWithRestarts(source, progress)
            : source.jpeg_read_coefficients();
        if (turn.IsTurned)
        {
            planes = [.. picture.Frame.Components
                .Select((component, index) => Turn(planes[index], picture.Frame, component, turn, cancellation))];
        }

        var target = new jpeg_compress_struct(new Complaints()) { Progress = progress };
        (turn.SwapsSides ? ReadHeader(SwapSides(stream), progress) : source).jpeg_copy_critical_parameters(target);
        target.Optimize_coding = true;
        using var jpeg = new MemoryStream(stream.Count);
        target.jpeg_stdio_dest(jpeg);
        target.jpeg_write_coefficients(planes);
        target.jpeg_finish_compress();
        return JpegPicture.Parse(jpeg.GetBuffer().AsMemory(0, (int)jpeg.Length));
    }

    private static jpeg_decompress_struct ReadHeader(ArraySegment<byte> jpeg, jpeg_progress_mgr progress)
    {
        var reader = new jpeg_decompress_struct(new Complaints()) { Progress = progress };
        reader.jpeg_stdio_src(new MemoryStream(jpeg.Array ?? [], 0, jpeg.Count));
        reader.jpeg_read_header(true);
        reader.jpeg_calc_output_dimensions();
        return reader;
    }

    /// <summary>
    /// The library forgets to reset its count of units to the next restart when a progressive scan starts. No public member sets it,
    /// and no other managed library gives a JPEG's coefficients, so for such a file alone it is set by reflection.
    /// </summary>
    private static jvirt_array<JBLOCK>[] ReadWithRestarts(jpeg_decompress_struct source, jpeg_progress_mgr progress)
    {
        int scan = 0;
        progress.OnProgress += (_, _) =>
        {
            if (source.Input_scan_number != scan && Field(source, "m_entropy").GetValue(source) is { } decoder)
            {
                scan = source.Input_scan_number;
                Field(decoder, "m_restarts_to_go").SetValue(decoder, Field(source, "m_restart_interval").GetValue(source));
            }
        };
        return source.jpeg_read_coefficients();

        static FieldInfo Field(object owner, string name) =>
            owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)
                ?? throw new MissingFieldException(owner.GetType().Name, name);
    }

    /// <summary>Transposes the size, the sampling and the quantisation tables in place. The library takes them only from a file.</summary>
    private static ArraySegment<byte> SwapSides(ArraySegment<byte> jpeg)
    {
        foreach (JpegSegment segment in new JpegSegments(jpeg).All)
        {
            Span<byte> payload = jpeg.AsSpan(segment.At, segment.Payload.Length);
            if (segment.IsFrame)
            {
                (payload[1], payload[2], payload[3], payload[4]) = (payload[3], payload[4], payload[1], payload[2]);
                for (int at = 7; at < payload.Length; at += 3)
                {
                    payload[at] = byte.RotateLeft(payload[at], 4);
                }
            }
            else if (segment.Marker == JpegSegment.QuantisationTables && payload[0] < 16)
            {
                ReverseDiagonals(payload[1..]);
            }
            else if (segment.Marker == JpegSegment.QuantisationTables)
            {
                ReverseDiagonals(MemoryMarshal.Cast<byte, ushort>(payload[1..]));
            }
        }

        return jpeg;
    }

    /// <summary>A table is stored diagonal by diagonal, so this transposes it.</summary>
    private static void ReverseDiagonals<T>(Span<T> table)
    {
        for (int diagonal = 1; diagonal < 2 * Side; diagonal++)
        {
            int length = Math.Min(diagonal, 2 * Side - diagonal);
            table[..length].Reverse();
            table = table[length..];
        }
    }

    /// <summary>Mirroring a block negates its odd frequencies, and swapping its sides transposes it.</summary>
    private static jvirt_array<JBLOCK> Turn(
        jvirt_array<JBLOCK> plane, JpegFrame frame, JpegComponent component, ImageGeometry turn, CancellationToken cancellation)
    {
        int storedAcross = Blocks(frame.Width, frame.MostAcross, component.Across);
        int storedDown = Blocks(frame.Height, frame.MostDown, component.Down);
        (int across, int down) = turn.SwapsSides ? (storedDown, storedAcross) : (storedAcross, storedDown);
        jvirt_array<JBLOCK> turned = jpeg_common_struct.CreateBlocksArray(across, down);
        JBLOCK[][] from = plane.Access(0, storedDown), to = turned.Access(0, down);
        for (int y = 0; y < down; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < across; x++)
            {
                (int column, int row) = (turn.MirrorsAcross ? across - 1 - x : x, turn.MirrorsDown ? down - 1 - y : y);
                TurnBlock(turn.SwapsSides ? from[column][row] : from[row][column], to[y][x], turn);
            }
        }

        return turned;

        static int Blocks(int pixels, int most, int own) => (pixels + Side * most - 1) / (Side * most) * own;
    }

    private static void TurnBlock(JBLOCK from, JBLOCK to, ImageGeometry turn)
    {
        (bool swaps, int oddAcross, int oddDown) = (turn.SwapsSides, turn.MirrorsAcross ? 1 : 0, turn.MirrorsDown ? 1 : 0);
        for (int index = 0; index < Side * Side; index++)
        {
            short value = from[swaps ? Transposed(index) : index];
            to[index] = ((index & oddAcross) ^ ((index / Side) & oddDown)) == 0 ? value : (short)-value;
        }
    }

    private static int Transposed(int index) => index % Side * Side + index / Side;

    /// <summary>Of the things that the library warns of and carries on after, only spare bytes leave the picture right.</summary>
    private sealed class Complaints : jpeg_error_mgr
    {
        public override void error_exit() => throw new InvalidDataException(format_message());

        public override void emit_message(int msg_level)
        {
            if (msg_level < 0 && !format_message().Contains("extraneous bytes", StringComparison.Ordinal))
            {
                error_exit();
            }
        }
    }
}
