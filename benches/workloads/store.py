def main() -> int:
    longest, start = 0, 1
    while start < 60000:
        n, length = start, 1
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            length = length + 1
        if length > longest and start > 0:
            longest = length
        start = start + 1
    return longest


print(main())
