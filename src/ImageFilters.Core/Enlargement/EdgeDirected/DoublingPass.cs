namespace ImageFilters;

/// <summary>
/// The geometry of one pass over a doubled grid, whose even rows and columns hold the source. Pass 0 fills the odd-odd pixels from their
/// diagonal neighbours, and pass 1 the rest from those beside them. A new pixel's four known neighbours lie at plus and minus
/// <see cref="A"/> and <see cref="B"/>.
/// </summary>
internal readonly record struct DoublingPass(int Number, int Stride)
{
    public int A { get; } = Number == 0 ? Stride + 1 : Stride;

    public int B { get; } = Number == 0 ? Stride - 1 : 1;

    /// <summary>The first column of a row that this pass fills, every second from there; null if it fills none.</summary>
    public int? FirstColumn(int row) => Number == 1 ? (row + 1) & 1 : (row & 1) == 1 ? 1 : null;

    /// <summary>The offset from a new pixel to a known one, on the lattice in which its four neighbours are 0 and 1 both ways.</summary>
    public int Lattice(int i, int j) => i * (A + B) + j * (A - B) - A;
}
