using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Papers.Region;

/// <summary>
/// Where a plane has one value, as a bit for each pixel, so that areas are flooded 64 pixels at a time. A word holds a block of 8x8:
/// a byte for each column, with the top row in its lowest bit. Empty blocks lie all around, so that no step needs a border case.
/// </summary>
internal sealed unsafe class BlockMap(int width, int height)
{
    private const int Side = 8, LastRow = Side - 1, LastColumn = Side * (Side - 1);
    private const ulong TopRow = 0x0101010101010101, BottomRow = TopRow << LastRow;

    private readonly int _stride = Blocks(width) + 2;
    private readonly ulong[] _blocks = new ulong[(Blocks(width) + 2) * (Blocks(height) + 2)];

    private (int Block, ulong Pixels)[] _area = new (int, ulong)[Side * Side];
    private int _pieces;

    public static BlockMap Of<T>(Plane<T> plane, float value, ParallelOptions work) where T : unmanaged
    {
        var map = new BlockMap(plane.Width, plane.Height);
        Bands.Run(plane.Height, work, (top, bottom) =>
        {
            for (int y = top; y < bottom; y += Side)
            {
                map.Pack(plane, value, y);
            }
        }, rows: 8 * Side);
        return map;
    }

    /// <summary>Unflags each 8-connected area of more than <paramref name="maxSize"/> pixels. This uses the map up.</summary>
    [MethodImpl(Jit.Hot)]
    public void UnflagLargeAreas(Mask mask, int maxSize, CancellationToken cancellation)
    {
        // An area of three or more has a pixel with two neighbours, and most noise has none.
        bool pairsAreSmall = maxSize >= 2;
        fixed (ulong* blocks = _blocks)
        {
            for (int row = _stride; row < _blocks.Length - _stride; row += _stride)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int block = row + 1; block < row + _stride - 1; block++)
                {
                    ulong seeds = pairsAreSmall ? WithTwoNeighbours(blocks + block, _stride) : ulong.MaxValue;
                    for (seeds &= blocks[block]; seeds != 0; seeds &= blocks[block])
                    {
                        if (TakeArea(blocks, block, 1UL << BitScan.Lowest(seeds)) > maxSize)
                        {
                            UnflagArea(mask.Flags);
                        }
                    }
                }
            }
        }
    }

    private static int Blocks(int pixels) => (pixels + Side - 1) / Side;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SpreadUpAndDown(ulong pixels) => pixels | ((pixels << 1) & ~TopRow) | ((pixels >> 1) & ~BottomRow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SpreadSideways(ulong pixels) => pixels | (pixels << Side) | (pixels >> Side);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WithTwoNeighbours(ulong* block, nint stride)
    {
        ulong one = 0, two = 0;
        CountColumn(block, stride, -1, ref one, ref two);
        CountColumn(block, stride, 0, ref one, ref two);
        CountColumn(block, stride, 1, ref one, ref two);
        return two;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountColumn(ulong* block, nint stride, int dx, ref ulong one, ref ulong two)
    {
        // A word read one byte further on is the block one pixel to the right.
        ulong middle = Unsafe.ReadUnaligned<ulong>((byte*)block + dx);
        ulong above = ((middle << 1) & ~TopRow) | ((Unsafe.ReadUnaligned<ulong>((byte*)(block - stride) + dx) >> LastRow) & TopRow);
        ulong below = ((middle >> 1) & ~BottomRow) | ((Unsafe.ReadUnaligned<ulong>((byte*)(block + stride) + dx) << LastRow) & BottomRow);
        ulong beside = dx == 0 ? 0 : middle, any = above | below | beside;
        two |= (one & any) | (above & below) | (beside & (above | below));
        one |= any;
    }

    [MethodImpl(Jit.Hot)]
    private void Pack<T>(Plane<T> plane, float value, int top) where T : unmanaged
    {
        int rows = Math.Min(Side, height - top), x = 0;
        Vector<T> wanted = VectorMath<T>.Of(value);
        fixed (T* samples = plane.Row(top))
        fixed (ulong* first = &_blocks[(((top / Side) + 1) * _stride) + 1])
        {
            byte* columns = (byte*)first;
            for (; Vector.IsHardwareAccelerated && x <= width - Vector<T>.Count; x += Vector<T>.Count)
            {
                Vector<byte> packed = default;
                for (int row = rows - 1; row >= 0; row--)
                {
                    // Doubling makes room for the row's bit, and a match is minus one.
                    Vector<T> matches = Vector.Equals(Unsafe.ReadUnaligned<Vector<T>>(samples + (row * width) + x), wanted);
                    packed = packed + packed - Vector.AsVectorByte(matches);
                }

                VectorMath<T>.StoreFlags(Unsafe.As<Vector<byte>, Vector<T>>(ref packed), columns + x);
            }

            for (; x < width; x++)
            {
                for (int row = 0; row < rows; row++)
                {
                    columns[x] |= (byte)(Sample.ToFloat(samples[(row * width) + x]) == value ? 1 << row : 0);
                }
            }
        }
    }

    /// <summary>Moves the seed's area from the map to the list of pieces, and returns its size.</summary>
    [MethodImpl(Jit.Hot)]
    private int TakeArea(ulong* blocks, int seedBlock, ulong seed)
    {
        int size = 0, stride = _stride;
        _pieces = 0;
        TakePiece(blocks, seedBlock, seed);
        for (int next = 0; next < _pieces; next++)
        {
            (int block, ulong pixels) = _area[next];
            size += BitScan.Count(pixels);
            TakeAcross(blocks, block, SpreadUpAndDown(pixels));

            ulong up = (pixels & TopRow) << LastRow, down = (pixels & BottomRow) >> LastRow;
            TakeTouched(blocks, block - stride, SpreadSideways(up));
            TakeAcross(blocks, block - stride, up);
            TakeTouched(blocks, block + stride, SpreadSideways(down));
            TakeAcross(blocks, block + stride, down);
        }

        return size;
    }

    /// <summary>Follows the outer columns of some pixels into the blocks to the left and right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeAcross(ulong* blocks, int block, ulong pixels)
    {
        TakeTouched(blocks, block - 1, pixels << LastColumn);
        TakeTouched(blocks, block + 1, pixels >> LastColumn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeTouched(ulong* blocks, int block, ulong touched)
    {
        if ((blocks[block] & touched) != 0)
        {
            TakePiece(blocks, block, blocks[block] & touched);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TakePiece(ulong* blocks, int block, ulong pixels)
    {
        ulong present = blocks[block], before;
        do
        {
            // Two steps to a test, as the test is the hard part to predict.
            before = SpreadSideways(SpreadUpAndDown(pixels)) & present;
            pixels = SpreadSideways(SpreadUpAndDown(before)) & present;
        }
        while (pixels != before);

        blocks[block] = present & ~pixels;
        if (_pieces == _area.Length)
        {
            Array.Resize(ref _area, 2 * _pieces);
        }

        _area[_pieces++] = (block, pixels);
    }

    [MethodImpl(Jit.Hot)]
    private void UnflagArea(byte[] flags)
    {
        foreach ((int block, ulong pixels) in _area.AsSpan(0, _pieces))
        {
            int corner = Side * ((((block / _stride) - 1) * width) + (block % _stride) - 1);
            for (ulong left = pixels; left != 0; left &= left - 1)
            {
                uint bit = (uint)BitScan.Lowest(left);
                flags[corner + ((int)(bit % Side) * width) + (int)(bit / Side)] = 0;
            }
        }
    }
}
