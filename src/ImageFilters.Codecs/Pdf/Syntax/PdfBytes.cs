using System.Runtime.CompilerServices;
using UglyToad.PdfPig.Core;

namespace ImageFilters.Codecs;

/// <summary>A PDF's bytes for the parser, a block at a time. All its loops and recursions pass through here, so this is where they are bounded.</summary>
/// <param name="length">Of the file.</param>
/// <param name="blockBytes">Of every block but the last.</param>
/// <param name="fetch">Gives a block by its index. It need stay valid only until the next is fetched.</param>
internal sealed class PdfBytes(long length, int blockBytes, Func<int, ReadOnlyMemory<byte>> fetch) : IInputBytes
{
    /// <summary>A sound file is parsed once, and a damaged one searched a few times.</summary>
    private long stepsLeft = 20_000_000 + 16 * length;

    private ReadOnlyMemory<byte> block;
    private long blockAt;

    public long Length => length;

    /// <summary>The place after <see cref="CurrentByte"/>.</summary>
    public long CurrentOffset { get; private set; }

    public byte CurrentByte { get; private set; }

    public static PdfBytes Of(FileBytes file)
    {
        const int BlockBytes = 1 << 16;
        return new PdfBytes(file.Length, BlockBytes, Fetch);

        ReadOnlyMemory<byte> Fetch(int index) =>
            file.Slice((long)index * BlockBytes, Math.Min(BlockBytes, file.Length - (long)index * BlockBytes));
    }

    public bool MoveNext()
    {
        if (--stepsLeft < 0)
        {
            throw new InvalidDataException("its objects are not where its table says");
        }

        if (IsAtEnd())
        {
            return false;
        }

        CurrentByte = From(CurrentOffset++)[0];
        return true;
    }

    public byte? Peek() => IsAtEnd() ? null : From(CurrentOffset)[0];

    public bool IsAtEnd() => CurrentOffset >= length;

    public void Seek(long position)
    {
        // The parser follows a stream's length to another object by recursion, and that may be a stream again.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("its objects refer to each other in a cycle");
        }

        CurrentOffset = Math.Clamp(position, 0, length);
        CurrentByte = CurrentOffset > 0 ? From(CurrentOffset - 1)[0] : (byte)0;
    }

    public int Read(Span<byte> buffer)
    {
        int count = (int)Math.Min(buffer.Length, length - CurrentOffset);
        for (Span<byte> rest = buffer[..count]; !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> piece = From(CurrentOffset);
            piece = piece[..Math.Min(piece.Length, rest.Length)];
            piece.CopyTo(rest);
            rest = rest[piece.Length..];
            (CurrentOffset, CurrentByte) = (CurrentOffset + piece.Length, piece[^1]);
        }

        return count;
    }

    public void Dispose()
    {
    }

    private ReadOnlySpan<byte> From(long at)
    {
        if (at < blockAt || at >= blockAt + block.Length)
        {
            block = default;
            (block, blockAt) = (fetch((int)(at / blockBytes)), at - at % blockBytes);
        }

        return block.Span[(int)(at - blockAt)..];
    }
}
