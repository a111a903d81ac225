using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// Sixteen lanes, for AVX-512. <c>Vector&lt;T&gt;</c> stays at 256 bits there unless the host process opts in, which a module cannot do.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct WideLanes(Vector512<float> lanes) : ILanes<WideLanes>
{
    private readonly Vector512<float> lanes = lanes;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator WideLanes(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator /(WideLanes left, WideLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator &(WideLanes left, WideLanes right) => new(left.lanes & right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator |(WideLanes left, WideLanes right) => new(left.lanes | right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes value) => new(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator <(WideLanes left, WideLanes right) => new(Vector512.LessThan(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator >(WideLanes left, WideLanes right) => new(Vector512.GreaterThan(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator <=(WideLanes left, WideLanes right) => new(Vector512.LessThanOrEqual(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator >=(WideLanes left, WideLanes right) => new(Vector512.GreaterThanOrEqual(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes left, WideLanes right, WideLanes addend) =>
        new(Vector512.FusedMultiplyAdd(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref WideLanes sum, WideLanes left, WideLanes right) =>
        Unsafe.AsRef(in sum.lanes) = Vector512.FusedMultiplyAdd(left.lanes, right.lanes, sum.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Min(WideLanes left, WideLanes right) => new(Vector512.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Max(WideLanes left, WideLanes right) => new(Vector512.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Abs(WideLanes value) => new(Vector512.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes value) => new(Vector512.Sqrt(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Floor(WideLanes value) => new(Vector512.Floor(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Select(WideLanes mask, WideLanes whereSet, WideLanes elsewhere) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereSet.lanes, elsewhere.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes ShiftBitsLeft(WideLanes value, int count) => new(value.lanes << count);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes BitsAsNumber(WideLanes value) => new(Vector512.ConvertToSingle(value.lanes.As<float, int>()));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes NumberAsBits(WideLanes value) => new(Vector512.ConvertToInt32Native(value.lanes).As<int, float>());

    [MethodImpl(AggressiveInlining)]
    public static uint BitsBelow(WideLanes value, WideLanes limit) =>
        (uint)Vector512.LessThan(value.lanes, limit.lanes).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static WideLanes FromBits(uint bits)
    {
        Vector512<uint> laneBits = Vector512.Create(1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        return new((~Vector512.Equals(Vector512.Create(bits) & laneBits, Vector512<uint>.Zero)).As<uint, float>());
    }

    [MethodImpl(AggressiveInlining)]
    public uint ToBits() => (uint)lanes.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector512.Sum(lanes);

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination) => lanes.Store(destination);
}
